use floodfreq_numerics::private::lanes::{Row, SortingNetwork};
use floodfreq_numerics::private::order::{Order, percentile};
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_numerics::vector::{Exp, ExpM1, Function, Ln, Ln1p, Path, Real, Terms};
use rand::Rng;

/// Every kind of argument: all bit patterns, dense ranges, and the edges.
fn arguments() -> Vec<f64> {
    let mut rng = stream(1, 0);
    let mut values =
        vec![0.0, 1.0, 0.75, 1.5, 0.25, 0.5, 709.78, 709.79, 745.1, 745.2, 1e-310, 5e-324];
    values.extend([
        f64::MAX,
        f64::MIN_POSITIVE,
        f64::INFINITY,
        f64::NAN,
        1f64.next_up(),
        1f64.next_down(),
    ]);
    for _ in 0..100_000 {
        let u = open_uniform(&mut rng);
        values.extend([
            f64::from_bits(rng.next_u64()),
            3.0 * u,
            750.0 * u,
            (-40.0 * u).exp(),
            1.0 - u.powi(9),
        ]);
        values.push(u * f64::MIN_POSITIVE);
    }
    values.iter().flat_map(|&x| [x, -x]).collect()
}

fn check(name: &str, function: &impl Function) {
    let (arguments, exact) = (arguments(), crate::table::<3>(name));
    for path in Path::available() {
        let mut results = arguments.clone();
        path.map(function, &mut results);
        for (&x, &got) in arguments.iter().zip(&results) {
            // On one `f64` the function is `std`'s, within 1 ulp itself.
            let want = function.at(x);
            let allowed = if want == 0.0 && x == 0.0 || want.is_infinite() { 0 } else { 1 };
            let close = got.is_nan() == want.is_nan()
                && (want.is_nan() || got.to_bits().abs_diff(want.to_bits()) <= allowed);
            assert!(close, "{name}({x:e}) is {got:e} on {}, not {want:e}", path.name());
        }
        let mut results: Vec<f64> = exact.iter().map(|row| row[0]).collect();
        path.map(function, &mut results);
        for ([x, rounded, lost], got) in exact.iter().zip(results) {
            let ulps = ((got - rounded) - lost).abs() / (rounded.abs().next_up() - rounded.abs());
            assert!(ulps < 2.0, "{name}({x}) is {ulps} ulp off on {}", path.name());
        }
    }
}

#[test]
fn ln_is_within_two_ulp_on_every_path() {
    check("ln", &Ln);
}

#[test]
fn ln_1p_is_within_two_ulp_on_every_path() {
    check("ln_1p", &Ln1p);
}

#[test]
fn exp_is_within_two_ulp_on_every_path() {
    check("exp", &Exp);
}

#[test]
fn exp_m1_is_within_two_ulp_on_every_path() {
    check("exp_m1", &ExpM1);
}

#[test]
fn sums_and_maps_take_every_length() {
    struct Weighted;
    impl Terms<2> for Weighted {
        #[inline(always)]
        fn at<V: Real>(&self, x: V, index: V) -> [V; 2] {
            // The logarithm would turn any padding into −∞.
            [x * index, x.ln()]
        }
    }
    for (path, n) in Path::available().flat_map(|path| (0..40).map(move |n| (path, n))) {
        let mut values: Vec<f64> = (1..=n).map(f64::from).collect();
        let [weighted, logs] = path.sum(&Weighted, &values);
        assert_eq!(weighted, f64::from((n - 1) * n * (n + 1) / 3));
        assert!((logs - values.iter().product::<f64>().ln()).abs() < 1e-13);
        path.map(&Ln, &mut values);
        assert!((1..=n).zip(values).all(|(i, ln)| (ln - f64::from(i).ln()).abs() < 1e-15));
    }
}

#[test]
fn the_environment_chooses_the_path() {
    let wanted = std::env::var("FLOODFREQ_VECTOR_PATH").unwrap_or_default();
    let names: Vec<&str> = Path::available().map(Path::name).collect();
    assert_eq!(names.last(), Some(&"portable"));
    assert_eq!(Path::current().name(), if names.contains(&&*wanted) { &wanted } else { names[0] });
}

#[test]
fn sorting_agrees_with_std_with_ties_infinities_and_nan() {
    let mut rng = stream(2, 0);
    for (path, n) in Path::available().flat_map(|path| (0..140).map(move |n| (path, n))) {
        for (distinct, odd) in
            [(u32::MAX, 0.5), (7, f64::INFINITY), (1, f64::NEG_INFINITY), (20, f64::NAN)]
        {
            let mut values: Vec<f64> =
                (0..n).map(|_| f64::from(rng.next_u32() % distinct) - 3.0).collect();
            values.iter_mut().step_by(200).for_each(|x| *x = odd);
            let mut expected = values.clone();
            expected.sort_by(f64::total_cmp);
            path.sort(&mut values);
            assert_eq!(format!("{values:?}"), format!("{expected:?}"));
        }
    }
}

#[test]
fn percentiles_interpolate_between_ranks() {
    let at = |p| percentile(&[30.0, 10.0, 40.0, 20.0], p);
    assert_eq!([at(0.0), at(0.2), at(0.5), at(0.8), at(1.0)], [10.0, 10.0, 25.0, 40.0, 40.0]);
    assert_eq!(percentile(&[1.0, f64::INFINITY, f64::INFINITY], 0.6), f64::INFINITY);
    assert!(percentile(&[], 0.5).is_nan());
}

#[test]
fn percentiles_of_many_values_are_those_of_a_sort() {
    let mut rng = stream(3, 0);
    let kinds: [&mut dyn FnMut(u32) -> f64; 4] = [
        &mut |_| f64::from(rng.next_u32()),
        &mut f64::from,
        &mut |i| f64::from(i % 20),
        &mut |i| if i % 3 == 0 { f64::INFINITY } else { f64::from(i % 977) },
    ];
    for kind in kinds {
        let values: Vec<f64> = (0..1999).map(kind).collect();
        let mut sorted = values.clone();
        sorted.sort_by(f64::total_cmp);
        for rank in 0..1998 {
            let expected = 0.5 * (sorted[rank] + sorted[rank + 1]);
            let found = percentile(&values, (rank as f64 + 1.5) / 2000.0);
            assert!(found == expected || (found - expected).abs() < 1e-9 * expected, "{rank}");
        }
        assert_eq!([0.0, 1.0].map(|p| percentile(&values, p)), [sorted[0], sorted[1998]]);
    }
}

#[test]
fn networks_and_shared_sorts_agree_with_the_reference() {
    let mut rng = stream(4, 0);
    for n in (0..140).chain([511, 512]) {
        let rows: Vec<Row> =
            (0..n).map(|_| [(); 8].map(|()| f64::from(rng.next_u32() % 300))).collect();
        let mut sorted = rows.clone();
        SortingNetwork::new(n).sort(&mut sorted);
        for lane in 0..8 {
            let (mut expected, mut ordered) = (rows.clone(), rows.clone());
            expected.sort_by(|a, b| a[lane].total_cmp(&b[lane]));
            ordered.order_by(|a, b| a[lane].total_cmp(&b[lane]));
            assert_eq!(ordered, expected);
            assert!(sorted.iter().zip(&expected).all(|(a, b)| a[lane] == b[lane]));
        }
    }
}
