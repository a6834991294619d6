//! Puts the page of `pl0 report` together, with no tool but Rust.

const PAGE: &str = include_str!("page/report.html");
const STYLES: [&str; 2] = [include_str!("page/common.css"), include_str!("page/replay.css")];

/// These modules become one, so no two may declare the same name. `report.js` starts the page, and comes last.
const SCRIPTS: &[&str] = &[
    include_str!("page/words.js"),
    include_str!("page/dom.js"),
    include_str!("page/frame.js"),
    include_str!("page/list.js"),
    include_str!("page/stepper.js"),
    include_str!("page/forest.js"),
    include_str!("page/source.js"),
    include_str!("page/panes.js"),
    include_str!("page/decision.js"),
    include_str!("page/trees.js"),
    include_str!("page/product.js"),
    include_str!("page/translate.js"),
    include_str!("page/memory.js"),
    include_str!("page/run.js"),
    include_str!("page/replay.js"),
    include_str!("page/report.js"),
];

pub(super) fn page(json: &str) -> String {
    let all_lines = SCRIPTS.iter().flat_map(|script| script.lines());
    let script: Vec<&str> = all_lines.filter(|line| !line.starts_with("import ")).collect();
    let empty_page =
        PAGE.replacen("/* STYLE */", &STYLES.join("\n"), 1).replacen("/* SCRIPTS */", &script.join("\n"), 1);
    // The data goes in last, so that it is never searched for a marker. With no `<` in it, nothing in the user's text
    // can end the element that holds it.
    empty_page.replacen("/* DATA */", &json.replace('<', "\\u003c"), 1)
}
