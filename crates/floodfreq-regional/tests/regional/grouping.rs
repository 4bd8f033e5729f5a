use floodfreq_core::Confidence;
use floodfreq_numerics::private::special::normal_quantile;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_regional::{CanonicalNeighbourhoods, PrincipalComponents, Similarity};
use ndarray::{Array2, Axis, arr2, s};

use crate::assert_close;

fn normals(rows: usize, columns: usize) -> Array2<f64> {
    let mut rng = stream(4, 0);
    Array2::from_shape_simple_fn([rows, columns], || normal_quantile(open_uniform(&mut rng)))
}

#[test]
fn ward_equals_greedy_merging_by_the_sum_of_squares() {
    let points = normals(25, 2);
    let squares = |members: &[usize]| {
        points.select(Axis(0), members).var_axis(Axis(0), 0.0).sum() * members.len() as f64
    };
    let mut clusters: Vec<Vec<usize>> = (0..25).map(|i| vec![i]).collect();
    while clusters.len() > 1 {
        let cost = |&(i, j): &(usize, usize)| {
            squares(&[&clusters[i][..], &clusters[j]].concat())
                - squares(&clusters[i])
                - squares(&clusters[j])
        };
        let (i, j) = (0..clusters.len())
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .unwrap();
        let merged = clusters.remove(j);
        clusters[i].extend(merged);
        let want: Vec<usize> = (0..25)
            .map(|site| clusters.iter().position(|members| members.contains(&site)).unwrap())
            .collect();
        assert_eq!(
            Similarity::unscaled(points.view()).unwrap().ward(clusters.len()).unwrap(),
            want
        );
    }
}

#[test]
fn k_means_finds_separate_clouds() {
    let points =
        normals(60, 2) + Array2::from_shape_fn([60, 2], |(i, j)| 20.0 * f64::from(i % 3 == j));
    let similarity = Similarity::unscaled(points.view()).unwrap();
    assert_eq!(similarity.k_means(3, 0).unwrap(), [0, 1, 2].repeat(20));
    assert!(similarity.k_means(61, 0).is_err());
    assert_eq!(
        Similarity::unscaled(Array2::zeros([3, 1]).view()).unwrap().k_means(2, 0).unwrap(),
        [0; 3]
    );
}

#[test]
fn weights_decide_who_is_near_and_units_do_not() {
    let points = arr2(&[[0.0, 3000.0], [3.0, 0.0], [4.0, 4000.0]]);
    let nearest = |weights| {
        Similarity::weighted(points.view(), weights)
            .unwrap()
            .region_of_influence(&[0.0, 0.0], &[10; 3], 11)
            .unwrap()
    };
    assert_eq!([nearest(&[2.0, 1.0]), nearest(&[1.0, 2.0])], [[0, 1], [1, 0]]);
    assert!(Similarity::unscaled(arr2(&[[f64::NAN]]).view()).is_err());
}

#[test]
fn components_and_canonical_correlations_have_their_closed_forms() {
    let z = normals(20_000, 4);
    let mix = |a: usize, b: usize, r: f64| &z.column(a) * r + &z.column(b) * (1.0 - r * r).sqrt();
    let floods = ndarray::stack![Axis(1), mix(0, 2, 0.9) * 7.0, mix(1, 3, 0.4)];
    let components =
        PrincipalComponents::new(ndarray::stack![Axis(1), z.column(0), floods.column(0)].view())
            .unwrap();
    assert_close(components.variances()[0], 1.9, 0.01);
    assert_close(
        components.project(&[z[[0, 0]], floods[[0, 0]]]).unwrap()[1],
        components.scores()[[0, 1]],
        1e-12,
    );

    let canonical = CanonicalNeighbourhoods::new(z.slice(s![.., ..2]), floods.view()).unwrap();
    assert_close(canonical.correlations()[0], 0.9, 0.01);
    assert_close(canonical.correlations()[1], 0.4, 0.02);
    let inside = |&site: &usize| {
        canonical.neighbours(z.slice(s![site, ..2]), Confidence::default()).unwrap().contains(&site)
    };
    assert!((430..=470).contains(&(0..500).filter(inside).count()));
}
