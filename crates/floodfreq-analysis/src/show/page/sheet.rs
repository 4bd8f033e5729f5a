//! The page's style sheet.

pub(super) const CSS: &str = "
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 58rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; line-height: 1.2; margin: .1rem 0 }
h2 { font-size: 1.2rem; margin: 1.8rem 0 .6rem; border-bottom: 1px solid #999 }
h3 { font-size: 1rem; margin: 1.1rem 0 .3rem }
h2, h3 { break-after: avoid }
p, ul { margin: .5rem 0 }
a { color: #005a8e }
.kind, .note, .settings, figcaption, small, dt { color: #505050 }
.kind { margin: 0 }
.note, .settings, figcaption, .sources { font-size: .87em }
.back { float: right; font-size: .8rem; font-weight: normal }
.headline { border-left: 5px solid #0072b2; background: #eef5fa; padding: .5rem 1rem; margin: .8rem 0; break-inside: avoid }
.headline p { margin: .1rem 0 }
.level { font-size: 2rem; font-weight: bold; line-height: 1.2 }
.warnings, .failed { border-left: 5px solid #d55e00; background: #fdf3ea; padding: .5rem 1rem .5rem 2rem }
.warnings li + li { margin-top: .35rem }
.wide { overflow-x: auto }
table { border-collapse: collapse; margin: .6rem 0; font-size: .93em; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { text-align: right; padding: .12rem .6rem; border-bottom: 1px solid #ddd }
th { border-color: #777; vertical-align: bottom }
td { white-space: nowrap }
tr, figure, dl, pre, .levels, .columns table { break-inside: avoid }
.index td:first-child, .index th:first-child { text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 5rem }
.columns table { display: inline-table; vertical-align: top; margin-right: 1rem; font-size: .85em }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; margin: .6rem 0 }
dd { margin: 0 }
pre { white-space: pre-wrap; background: #f3f3f3; padding: .6rem; font-size: .87em }
pre span { white-space: pre }
figure { margin: .8rem auto; max-width: 640px }
figure > svg { display: block; width: 100%; height: auto }
.check { display: inline-block; vertical-align: top; width: 48%; margin: .6rem 1% }
.map > svg { border: 1px solid #ccc; font-size: 13px; text-anchor: middle }
.map text { paint-order: stroke; stroke: #fff; stroke-width: 4px; font-weight: bold }
.map circle { fill: #b5b5b5 }
.map .helped { fill: #0072b2 }
.map .reported { fill: #d55e00; stroke: #fff }
@media screen { article { content-visibility: auto; contain-intrinsic-size: auto 2200px } }
@media screen and (max-width: 700px) {
  body { margin: 1rem auto; padding: 0 .6rem }
  th, td { padding: .12rem .3rem }
  .levels { font-size: .82em }
  .check { display: block; width: auto; margin: .8rem auto }
}
@page { size: A4; margin: 16mm 15mm; @bottom-right { content: counter(page) ' of ' counter(pages); font: 8pt Helvetica, Arial, sans-serif } }
@media print {
  html { font-size: 13px }
  body { font-size: 9.5pt; margin: 0; padding: 0; max-width: none }
  figure { max-width: 110mm }
  article { break-before: page }
  .wide { overflow: visible }
  .wide td { white-space: normal; overflow-wrap: anywhere }
  .wide th, .wide td { padding: .1rem .4rem }
  .back { display: none }
  a { color: inherit; text-decoration: none }
}
";
