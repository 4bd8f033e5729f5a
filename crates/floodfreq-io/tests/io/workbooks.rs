use std::io::{Cursor, Write};

use floodfreq_core::Warning;
use floodfreq_io::Reader;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::{assert_refused, dates, one, read};

pub const FLOWS: &str = r#"<row r="2"><c r="B2" t="inlineStr"><is><t>Date</t></is></c><c r="C2" t="inlineStr"><is><t>Flow (m³/s)</t></is></c></row>
<row r="3"><c r="B3" s="1"><v>36954</v></c><c r="C3"><v>950</v></c></row>
<row r="4"><c r="B4" s="1"><v>37585.25</v></c><c r="C4"><v>1.234</v></c></row>
<row r="6"><c r="B6" s="1"><v>37623</v></c></row>"#;

/// A workbook with a sheet named S1, S2 and so on for each of these runs of rows.
pub fn workbook(sheets: &[&str]) -> Vec<u8> {
    with_hidden_sheets(sheets, 0)
}

/// The same, with the first few sheets hidden.
pub fn with_hidden_sheets(sheets: &[&str], hidden: usize) -> Vec<u8> {
    let state = |i: usize| if i <= hidden { "hidden" } else { "visible" };
    let numbered =
        |part: &dyn Fn(usize) -> String| (1..=sheets.len()).map(part).collect::<String>();
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let links = numbered(&|i| {
        format!(
            r#"<Relationship Id="r{i}" Type="KIND/worksheet" Target="worksheets/sheet{i}.xml"/>"#
        )
    })
    .replace("KIND", kind);
    let mut parts = vec![
        (
            "_rels/.rels".to_owned(),
            format!(
                r#"<Relationships><Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/workbook.xml".to_owned(),
            format!(
                r#"<workbook xmlns:r="{kind}"><sheets>{}</sheets></workbook>"#,
                numbered(&|i| format!(
                    r#"<sheet name="S{i}" sheetId="{i}" state="{}" r:id="r{i}"/>"#,
                    state(i)
                ))
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels".to_owned(),
            format!("<Relationships>{links}</Relationships>"),
        ),
        (
            "xl/styles.xml".to_owned(),
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#
                .to_owned(),
        ),
    ];
    parts.extend(sheets.iter().zip(1..).map(|(rows, i)| {
        (
            format!("xl/worksheets/sheet{i}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        )
    }));
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_sheet_is_read_as_its_cells_show() {
    let site = read(workbook(&[
        r#"<row r="1"><c r="A1" t="inlineStr"><is><t>Notes</t></is></c></row>"#,
        FLOWS,
    ]));
    assert_eq!((site.values(), site.unit()), (&[950.0, 1.234][..], Some("m3/s")));
    assert_eq!(dates(&site), ["2001-03-04", "2002-11-25T06:00:00"]);
    assert_eq!(site.warnings(), [Warning::MissingValues { count: 1, first_line: 6 }]);
    assert_refused(
        workbook(&[&FLOWS.replace(r#""C4"><v>1.234"#, r#""C4" t="e"><v>#DIV/0!"#)]),
        "line 4",
    );
}

#[test]
fn text_that_may_be_in_thousands_is_announced() {
    let as_text = FLOWS
        .replace("><v>950</v>", r#" t="inlineStr"><is><t>16.061</t></is>"#)
        .replace("><v>1.234</v>", r#" t="inlineStr"><is><t>1.234</t></is>"#);
    let site = read(workbook(&[&as_text]));
    assert_eq!(site.values(), [16.061, 1.234]);
    assert!(site.warnings().contains(&Warning::NotationAssumed { line: 3 }));
}

#[test]
fn the_choice_among_sheets_is_announced() {
    let book = workbook(&[FLOWS, &FLOWS.replace(">950<", ">7<")]);
    assert_eq!(read(&book).warnings()[0], Warning::SheetChosen { name: "S1".to_owned() });
    let first_hidden = read(with_hidden_sheets(&[FLOWS, &FLOWS.replace(">950<", ">7<")], 1));
    assert_eq!((first_hidden.values()[0], first_hidden.warnings().len()), (7.0, 1));
    assert_eq!(one(Reader::new().with_sheet("s2"), &book).unwrap().values()[0], 7.0);
    assert!(
        one(Reader::new().with_sheet("S3"), &book)
            .unwrap_err()
            .to_string()
            .contains(r#"["S1", "S2"]"#)
    );
}

#[test]
fn a_workbook_that_unpacks_to_something_huge_is_refused() {
    let mut book = workbook(&[FLOWS]);
    // The unpacked size is 24 bytes into a part's entry in the directory.
    let entry = book.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    book[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert_refused(book, "512 MiB");
    assert_refused(workbook(&[&FLOWS.replace("B6", "B99999999")]), "damaged");
}
