//! Tests of the public interface.

use floodfreq_core::{FrequencyCurve, ReturnPeriod, Warning};
use floodfreq_distributions::{Continuous, Gev};
use floodfreq_hydrographs::*;
use floodfreq_numerics::roots;
use floodfreq_series::{Blocks, Record, Time};

#[track_caller]
fn assert_near(got: f64, want: f64, relative: f64) {
    assert!((got - want).abs() <= relative * want.abs(), "{got} is not {want}");
}

/// Hourly flows with one flood a year, which is its peak times `shape` of the days since that peak.
fn record(peaks: &[f64], shape: impl Fn(usize, f64) -> f64) -> Record {
    let flow = |hour: usize| {
        peaks[hour / 8766] * shape(hour / 8766, ((hour % 8766) as f64 - 4000.0) / 24.0)
    };
    Record::regular(
        Time::from_date(2001, 1, 1).unwrap(),
        1.0 / 24.0,
        (0..8766 * peaks.len() - 24).map(flow).collect(),
    )
    .unwrap()
}

#[test]
fn triangular_floods_have_their_durations_and_volumes() {
    let bases = [2.0, 4.0, 12.0];
    let record = record(&[10.0, 30.0, 20.0], |year, t| (1.0 - t.abs() / bases[year]).max(0.0));
    let floods = AnnualHydrographs::new(&record, &Blocks::default(), 15.0).unwrap();
    assert_near(floods.median_duration(), 4.0, 1e-12);
    // The mean falls by 5/18 a day until it is one half.
    assert_near(floods.duration_of_mean(), 3.6, 1e-12);
    floods
        .volumes()
        .into_iter()
        .zip([20.0, 120.0, 240.0])
        .for_each(|(got, want)| assert_near(got, want, 1e-12));
    assert_eq!(floods.warnings(), []);
    // Five days cut only the longest flood short.
    for reach in [1.0, 5.0] {
        let floods = AnnualHydrographs::new(&record, &Blocks::default(), reach).unwrap();
        assert_eq!(floods.warnings(), [Warning::WindowTooNarrow]);
    }

    let mut flows = record.values().to_vec();
    flows[4010] = f64::NAN;
    let broken = AnnualHydrographs::new(
        &Record::new(record.times().to_vec(), flows).unwrap(),
        &Blocks::default(),
        15.0,
    )
    .unwrap();
    assert_eq!(
        (broken.peaks(), broken.warnings()),
        (&[30.0, 20.0][..], &[Warning::BrokenHydrographs { years: vec![2001] }][..])
    );
}

#[test]
fn each_form_has_its_volume_and_is_recovered() {
    let parameters: [&[f64]; 5] = [&[0.7, 4.0], &[2.0, 1.5], &[3.0], &[2.0, 6.0], &[1.2]];
    for (form, parameters) in Form::ALL.into_iter().zip(parameters) {
        let truth = Hydrograph::new(form, parameters, 2.0, 10.0, 90.0).unwrap();
        assert_near(
            (0..100_000).map(|i| 1e-3 * (truth.flow(1e-3 * f64::from(i)) - 10.0)).sum(),
            truth.volume(),
            1e-6,
        );
        let times: Vec<f64> = (-20..120).map(|i| f64::from(i) / 8.0).collect();
        let fit = Hydrograph::fit(
            form,
            &times,
            &times.iter().map(|&time| truth.flow(time)).collect::<Vec<_>>(),
        )
        .unwrap();
        let got = [fit.rise(), fit.base()].into_iter().chain(fit.parameters().iter().copied());
        got.zip([2.0, 10.0].iter().chain(parameters))
            .for_each(|(got, &want)| assert_near(got, want, 1e-3));
        assert_near(truth.with_volume(3.0 * truth.volume()).unwrap().flow(2.0), 270.0, 1e-12);
    }
    // Proportional to the Weibull density of shape 2, whose mode is 1/√2.
    let weibull = Hydrograph::new(Form::Weibull, &[1.0], 0.5f64.sqrt(), 0.0, 1.0).unwrap();
    assert_near(weibull.flow(1.5) / weibull.volume(), 3.0 * (-2.25f64).exp(), 1e-12);
    assert!(
        Hydrograph::new(Form::Gamma, &[1.0, 2.0], 1.0, 0.0, 1.0).is_err()
            && Hydrograph::fit(Form::Beta, &[1.0], &[1.0]).is_err()
    );
}

#[test]
fn a_known_qdf_duration_is_recovered_and_its_hydrograph_has_one_frequency() {
    let law = Gev::new(100.0, 30.0, 0.1).unwrap();
    let peaks: Vec<f64> =
        (0..40).map(|i| law.quantile((f64::from(i * 7 % 40) + 0.5) / 40.0)).collect();
    // Symmetric floods that stay above each level for as long as the model says, with Δ = 3.
    let record = record(&peaks, |_, t| (1.0 + 2.0 * t.abs() / 3.0).powi(-2));
    let period = ReturnPeriod::annual(10.0).unwrap();
    for flow in [QdfFlow::Mean, QdfFlow::Exceeded] {
        let fit = Qdf::new(&[1.0, 2.0, 5.0, 10.0]).with_flow(flow).fit(&record).unwrap();
        assert_near(fit.characteristic_duration(), 3.0, 2e-3);
        assert_near(fit.return_level(period), law.return_level(period), 0.01);
        let hydrograph = fit.synthetic_hydrograph(period, 1.2).unwrap();
        for days in [0.1, 1.0, 7.0] {
            let crossing = |from, to| {
                roots::bracketed(
                    |t| hydrograph.flow(t) - fit.flow(QdfFlow::Exceeded, days, period),
                    from,
                    to,
                    0.0,
                )
                .unwrap()
            };
            assert_near(crossing(1.2, 100.0) - crossing(0.0, 1.2), days, 1e-9);
        }
        assert!(fit.synthetic_hydrograph(period, 1.6).is_err());
    }
    assert!(
        Qdf::new(&[1.0]).fit(&record).is_err()
            && Qdf::new(&[1.0, f64::INFINITY]).fit(&record).is_err()
    );
}

#[test]
fn a_design_table_holds_the_peak_and_the_volume_of_its_form() {
    let forms: [(Form, &[f64]); 6] = [
        (Form::Gamma, &[3.0]),
        (Form::Gamma, &[120.0]),
        (Form::Weibull, &[0.4]),
        (Form::Beta, &[2.0, 5.0]),
        (Form::BertoliMoisello, &[4.0, 2.5]),
        (Form::SacklBergmann, &[0.3, 9.0]),
    ];
    for (form, parameters) in forms {
        let shape = Hydrograph::new(form, parameters, 0.8, 0.0, 1.0).unwrap();
        let table = DesignHydrograph::new(&shape, 30.0, 530.0).unwrap();
        let flows = table.flows();
        let top = flows.iter().position(|&flow| flow == 530.0).unwrap();
        assert_eq!([flows[0], flows[flows.len() - 1]], [30.0; 2]);
        assert!(flows[..=top].is_sorted() && flows[top..].is_sorted_by(|a, b| a >= b), "{form}");
        assert_near(table.volume_above_base(), 500.0 * shape.volume(), 2e-3);
    }
    let shape = Hydrograph::new(Form::Gamma, &[3.0], 0.8, 0.0, 1.0).unwrap();
    assert!(DesignHydrograph::new(&shape, 30.0, 30.0).is_err());
}

#[test]
fn the_base_flow_the_peak_ratio_and_the_form_are_recovered() {
    let truth = Hydrograph::new(Form::BertoliMoisello, &[2.0, 1.5], 1.0, 0.1, 1.0).unwrap();
    let record = record(&[100.0; 4], |_, days| truth.flow(days + 1.0));
    let floods = AnnualHydrographs::suited(&record, &Blocks::default()).unwrap();
    assert_near(floods.base_flow(), 10.0, 1e-9);
    let typical = floods.typical(&Form::ALL).unwrap();
    assert_eq!(typical.form(), Form::BertoliMoisello);
    assert_near(typical.volume(), 100.0 * truth.volume(), 1e-3);

    // The highest two days of a triangle that is four days wide have three quarters of its peak.
    let triangles = self::record(&[100.0; 4], |_, days| (1.0 - days.abs() / 2.0).max(0.0));
    let floods = AnnualHydrographs::suited(&triangles, &Blocks::default()).unwrap();
    assert_near(floods.peak_ratio(2.0).unwrap(), 4.0 / 3.0, 1e-3);
}
