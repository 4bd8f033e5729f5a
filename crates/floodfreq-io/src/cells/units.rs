/// Each unit, and its spellings in lower case with nothing but letters and digits.
const UNITS: [(&str, &[&str]); 9] = [
    (
        "m3/s",
        &[
            "m3s",
            "m3s1",
            "m3sec",
            "cms",
            "cumec",
            "cumecs",
            "cubicmeterpersecond",
            "cubicmetrepersecond",
        ],
    ),
    ("ft3/s", &["ft3s", "ft3s1", "cfs", "cusec", "cusecs", "ft3sec", "cubicfeetpersecond"]),
    ("l/s", &["ls", "ls1", "lsec"]),
    ("ML/day", &["mlday", "mld", "ml"]),
    ("mm/day", &["mmday", "mmd", "mmday1", "mmd1"]),
    ("mm", &["mm"]),
    ("m", &["m"]),
    ("cm", &["cm"]),
    ("ft", &["ft", "feet"]),
];

/// The unit with which a text ends, such as `Flow (m³/s)` or `peak_cfs`.
pub(crate) fn unit_in(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace(['³', '\u{fffd}'], "3");
    let words: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    (1..=words.len().min(4)).rev().find_map(|count| {
        let ending = words[words.len() - count..].concat();
        UNITS
            .iter()
            .find(|(_, spellings)| spellings.contains(&ending.as_str()))
            .map(|&(unit, _)| unit)
    })
}

pub(crate) fn is_discharge_unit(unit: &str) -> bool {
    ["m3/s", "ft3/s", "l/s", "ML/day"].contains(&unit)
}
