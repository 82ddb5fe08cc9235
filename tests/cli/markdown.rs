//! `--format markdown`, as a CommonMark parser with GitHub's extensions reads it.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Map, Value, json};

use crate::project::*;

const PIECES: [&str; 26] = [
    "`",
    "``",
    " ",
    "\n\n",
    "\\",
    "|",
    "(",
    ".",
    "@kim",
    "#12",
    "GH-12",
    "a/b#1",
    "deadbeef1",
    "www.e.example",
    "https://e.example",
    "kim@e.example",
    "[x](y)",
    "![x](y)",
    "<b>",
    "</details>",
    "<!--",
    "**x**",
    "_x_",
    "~~x~~",
    ":tada:",
    "$x$",
];

/// What GitHub would turn into a mention, a link, an emoji or a formula.
const LIVE: [&str; 9] = ["@", "#", "GH-", "deadbeef", "www.", "://", ":tada:", "$", "`"];

#[track_caller]
pub fn assert_inert(markdown: &str) {
    for event in Parser::new_ext(markdown, Options::all()) {
        let is_ours = match &event {
            Event::Text(text) => !LIVE.iter().any(|live| text.contains(live)) && text.trim() != "x",
            Event::Html(html) => {
                html.starts_with("<details><summary>") || html.trim() == "</details>"
            }
            Event::Start(tag) => matches!(
                tag,
                Tag::Paragraph
                    | Tag::Heading { .. }
                    | Tag::List(None)
                    | Tag::Item
                    | Tag::Strong
                    | Tag::HtmlBlock
            ),
            other => matches!(other, Event::End(_) | Event::Code(_) | Event::HardBreak),
        };
        assert!(is_ours, "{event:?} in\n{markdown}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn no_mention_link_or_markup_gets_through(
        texts in prop::collection::vec(prop::collection::vec(prop::sample::select(&PIECES[..]), 1..6), 61),
    ) {
        let texts: Vec<String> = texts.iter().map(|pieces| pieces.concat()).collect();
        let entries = texts.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone().into()));
        let manifest = json!({ "name": texts[60], "dependencies": entries.collect::<Map<String, Value>>() });
        let project = Project::empty().json("@kim #1/package.json", manifest).init();
        assert_inert(&project.run("--format markdown").stdout);
        assert_inert(&project.run("changes --format markdown").stdout);
    }
}

#[test]
fn a_long_report_is_folded_and_capped_with_a_count() {
    let entries = (0..3000).map(|nth| (format!("d{nth}"), "*".into()));
    let project = Project::with_dependencies(Value::Object(entries.collect())).init();
    for arguments in ["--format markdown", "changes --format markdown"] {
        let markdown = project.run(arguments).stdout;
        let shown = markdown.lines().filter(|line| line.starts_with("- ")).count();
        assert!(markdown.len() < 65_536 && shown > 100);
        assert!(markdown.contains(&format!("Omitted for length: {} ", 3000 - shown)));
        assert!(markdown.contains(&format!("<summary>{} more</summary>", shown - 10)));
        assert_inert(&markdown);
    }
}

#[test]
fn the_report_reads_as_a_comment() {
    insta::assert_snapshot!(Project::fixture("shop").run("--format markdown").stdout);
    assert_eq!(Project::new(json!({})).run("--format markdown --quiet").stdout, "");
}
