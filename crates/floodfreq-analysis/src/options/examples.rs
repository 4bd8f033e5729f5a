//! Made-up data for the examples of the reference, as hidden lines of code.

macro_rules! example_annual_maxima {
    () => {
        "# use floodfreq_distributions::{Continuous, Gev};
# let maxima = Gev::new(100.0, 30.0, 0.1)?.draw(&mut floodfreq_numerics::random::stream(1, 0), 40);
// `maxima` holds forty annual maxima. The path of a file would serve as well."
    };
}

macro_rules! example_daily_flows {
    () => {
        "# use floodfreq_distributions::{Continuous, Exponential};
# use floodfreq_markov::{Bivariate, Dependence};
# let mut flows = Bivariate::logistic(0.4)?.simulate_chain(&mut floodfreq_numerics::random::stream(1, 0), 7305);
# Exponential::new(1.0, 10.0)?.quantile_each(&mut flows);
# let start = floodfreq_series::Time::from_date(2001, 1, 1)?;
# let times: Vec<_> = (0..7305).flat_map(|day| start.plus_seconds(86_400 * day)).collect();
# let daily_flows = floodfreq_analysis::SiteData::from_times(&times, &flows)?;
// `daily_flows` is a record of twenty years. The path of a file would serve as well."
    };
}

macro_rules! example_region {
    () => {
        r#"# use floodfreq_distributions::{Continuous, Gev};
# let mut table = String::from("station,area\n");
# let mut stations = Vec::new();
# for number in 1..=12 {
#     let area = 50.0 * number as f64;
#     let law = Gev::new(area, 0.3 * area, 0.1)?;
#     let maxima = law.draw(&mut floodfreq_numerics::random::stream(1, number), 40);
#     let years: Vec<i32> = (1981..=2020).collect();
#     table += &format!("S{number},{area}\n");
#     stations.push((format!("S{number}"), floodfreq_analysis::SiteData::from_years(&years, &maxima)));
# }
# let catchments = floodfreq_analysis::Table::read_from(table.as_bytes())?;
// `stations` has twelve sites, and `catchments` their areas. Paths of files would serve as well."#
    };
}
