//! The columns that tell one series from another: those of the site, and of the quantity.

use super::time::TimeColumns;
use crate::cells::{is_number, is_value};
use crate::layout::Layout;
use crate::layout::names::{self, QUANTITIES};
use crate::sites::Quantity;
use crate::text::decoded;

/// Whether a column that is named like a site's has a value of its own in every row.
pub(super) fn is_row_key(layout: &Layout, column: usize, time: &TimeColumns) -> bool {
    let rows = layout.sample.len();
    let times_differ = || time.main.is_some() && layout.distinct(&time.all()) == rows;
    rows > 2
        && layout.distinct(&[column]) == rows
        && (layout.header[column].eq_ignore_ascii_case("id") || times_differ())
}

/// Those of the `free` columns that say what each row measures.
pub(super) fn quantities(layout: &Layout, free: &[usize], time: &TimeColumns) -> Vec<usize> {
    const LONGEST_LABEL: usize = 60;
    let is_label = |cell: &[u8]| {
        cell.len() <= LONGEST_LABEL
            && !cell[0].is_ascii_digit()
            && Quantity::of(&decoded(cell)) != Quantity::Unknown
    };
    let is_quantity = |&column: &usize| {
        let is_named = names::position(&layout.header[column..=column], &QUANTITIES).is_some();

        // A remark, or a kind of flood, neither stays the same nor stands twice at one time.
        let parts_series =
            || layout.is_constant(column) || (time.main.is_some() && time.repeat_in(layout));
        let has_codes = is_named && layout.header[column].to_lowercase().starts_with("param");
        let has_words =
            || layout.holds_text(column) && (is_named || layout.present(column).any(is_label));
        layout.is_filled(column) && (has_codes || has_words()) && parts_series()
    };
    free.iter().copied().filter(is_quantity).collect()
}

/// A column of the `free` ones that holds the sites, whatever its name. `keys` are the other columns that tell
/// rows apart.
pub(super) fn site_by_content(
    layout: &Layout,
    free: &[usize],
    time: &TimeColumns,
    keys: &[usize],
) -> Option<usize> {
    let rows = layout.sample.len();
    let is_unnamed = |column: usize| layout.header[column].is_empty();
    let leads =
        |column: usize| time.main.map_or(column == 0 && free.len() > 1, |main| column < main);
    let has_names = |column: usize| {
        let is_name = |cell: &[u8]| {
            !is_value(cell)
                || (cell.len() > 4 && cell.iter().all(u8::is_ascii_digit) && time.main.is_some())
        };
        layout.is_filled(column)
            && layout.nearly_all(column, is_name)
            && !names::is_flag(&layout.header[column])
            && !names::is_flow(&layout.header[column])
    };
    let known = [&time.all()[..], keys].concat();
    let rows_repeat = rows > 3 && 4 * layout.distinct(&known) <= 3 * rows;

    // Several sites are among the first rows, which differ in nothing else.
    let parts_rows = |&column: &usize| {
        let is_numbered = || {
            is_unnamed(column)
                && time.main.is_some()
                && leads(column)
                && layout.whole_numbers(column).is_some()
        };
        let is_candidate =
            (has_names(column) && (layout.holds_text(column) || leads(column))) || is_numbered();
        let count = layout.distinct(&[column]);
        let tells_apart = || match time.main {
            Some(_) => 20 * layout.distinct(&[&known[..], &[column]].concat()) >= 19 * rows,
            None => is_unnamed(column) && leads(column) && 2 * count <= rows,
        };
        is_candidate && count > 1 && tells_apart()
    };
    // The rows are those of one site, or of a few that do not overlap in time.
    let heads_rows = |column: &&usize| {
        let has_digit = |cell: &[u8]| cell.iter().any(u8::is_ascii_digit);
        let repeats =
            || 3 * layout.distinct(&[**column]) <= rows && layout.nearly_all(**column, has_digit);
        is_unnamed(**column)
            && leads(**column)
            && rows > 2
            && has_names(**column)
            && (layout.is_constant(**column) || repeats())
    };
    let has_digits =
        |column: &&usize| layout.mostly(**column, |cell| cell.iter().any(u8::is_ascii_digit));
    let of_several = rows_repeat.then(|| free.iter().copied().find(parts_rows)).flatten();
    of_several.or_else(|| free.iter().filter(heads_rows).rev().max_by_key(has_digits).copied())
}

/// The `free` columns that have one word in all the first rows, and may yet turn out to part series.
pub(super) fn watched(layout: &Layout, free: &[usize]) -> Vec<usize> {
    const SHORTEST_WORD: usize = 3;
    let is_word = |cell: &[u8]| cell.len() >= SHORTEST_WORD && !is_number(cell) && !is_value(cell);
    let is_watched = |&column: &usize| {
        !names::is_flag(&layout.header[column])
            && layout.present(column).next().is_some_and(is_word)
            && layout.distinct(&[column]) == 1
    };
    free.iter().copied().filter(is_watched).collect()
}
