//! The names of the months.

use crate::text::decoded;

/// In English, French, German, Spanish, Portuguese, Italian and Dutch, in lower case and without accents,
/// with the abbreviations that are not the start of a name.
const NAMES: [&str; 12] = [
    "january janvier januar janner enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei maj",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
];

/// The month, from 1, whose name starts with these three or more letters.
pub(crate) fn month(word: &[u8]) -> Option<i64> {
    if !(3..=12).contains(&word.len()) || word[0].is_ascii_digit() {
        return None;
    }
    let plain = |letter: char| match letter {
        'é' | 'è' => 'e',
        'ä' => 'a',
        'û' => 'u',
        'ç' => 'c',
        _ => letter,
    };
    let word: String = decoded(word).to_lowercase().chars().map(plain).collect();
    let mut found =
        (1..).zip(NAMES).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(&word)));
    let (number, _) = found.next()?;
    found.next().is_none().then_some(number)
}
