//! Invariants that must hold for any input to our own parsers. The targets under .fuzz/ call these
//! functions, and each failure that they find becomes a test below.

use crate::config::Severity;
use crate::lockfile::{self, Lockfile, Unreadable};
use crate::manager::{Manager, Tool};
use crate::report::{Palette, snippet};
use crate::semver::{Range, Style};
use crate::span::Span;
use crate::specifier::Specifier;
use crate::syntax::{
    Encoding, MASK, Node, Source, block_yaml, json, json5, mask, scalar, secret_spans, yaml,
};

/// A range agrees with its own expansion, its lowest version and its simpler spelling.
pub fn range(text: &str) {
    let Ok(range) = text.parse::<Range>() else { return };
    assert!(range.is_subset_of(&range));
    assert!(
        Style::read(text)
            .is_none_or(|(style, lower_bound)| style.around(&lower_bound) == *range.set())
    );
    assert_eq!(range.intersects(&range), !range.is_empty());
    assert_eq!(range.lowest().is_some_and(|lowest| range.contains(lowest)), !range.is_empty());
    assert!(range.set().releases().is_empty() || !range.including_prereleases().is_empty());
    assert!(range.dropped().iter().all(|word| !word.text(text).is_empty()));
    assert!(!range.set().describe().is_empty());
    let steps: Vec<Range> = std::iter::successors(simpler(&range), simpler).take(5).collect();
    assert!(steps.iter().all(|step| *step == range));
    assert!(steps.len() < 5, "a fix must settle");
}

/// One simplification can enable another, so `--fix` repeats them too.
fn simpler(range: &Range) -> Option<Range> {
    range.simpler_spelling()?.parse::<Range>().ok()
}

/// The span of every part lies within the specifier, in every manager's dialect.
pub fn specifier(text: &str) {
    let managers =
        Tool::ALL.into_iter().map(|tool| Manager::new(tool, None)).chain([Manager::UNKNOWN]);
    for dialect in managers.map(Manager::dialect) {
        let specifier = Specifier::parse_in(text, dialect);
        assert!(!specifier.meaning(specifier.range()).is_empty());
        assert!(specifier.caveats().iter().all(|caveat| !caveat.is_empty()));
        assert!(
            specifier
                .selector
                .iter()
                .all(|selector| text.get(selector.span.start()..selector.span.end()).is_some())
        );
    }
    assert_eq!(mask(text) == text, secret_spans(text).iter().all(|span| span.text(text) == MASK));
}

/// Any graph that a reader returns can be walked and shown. If the YAML fast path returns a tree,
/// it equals that of the full parser.
pub fn lockfile(text: &str) {
    for name in ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "deno.lock"] {
        match lockfile::read(name, text) {
            Ok(graph) => {
                let lockfile = Lockfile { text, graph: &graph };
                let importers = graph.importers.iter().map(|importer| &importer.edges);
                for edges in importers.chain(lockfile.packages().map(|package| &package.edges)) {
                    assert!(lockfile.edges(edges).all(|edge| is_inside(edge.span, text)));
                }
                assert!(lockfile.packages().all(|package| is_inside(package.span, text)));
                assert!(graph.flaws.iter().all(|flaw| is_inside(flaw.span, text)));
                let reached = lockfile.reached_from(lockfile.ids());
                assert!(lockfile.ids().all(|id| reached.contains(id)));
                assert!(
                    lockfile
                        .duplicated(|_| true)
                        .iter()
                        .all(|duplicated| duplicated.copies.len() > 1)
                );
            }
            Err(Unreadable::Broken(error)) => assert!(is_inside(error.span, text)),
            Err(_) => {}
        }
    }
    if let Some(fast) = block_yaml::stream(text, 0, &mut |_, _| false) {
        let full = yaml::parse(text).unwrap_or_default();
        assert!(
            matches!(&full[..], [only] if is_same_tree(&fast, only)),
            "{fast:#?} is not {full:#?}"
        );
    }
}

fn is_inside(span: Span, text: &str) -> bool {
    text.get(span.start()..span.end()).is_some()
}

fn is_same_tree(a: &Node, b: &Node) -> bool {
    let items = a.items().iter().zip(b.items());
    let members = a.members().iter().zip(b.members());
    shape(a) == shape(b)
        && a.as_text() == b.as_text()
        && (a.as_text().is_none_or(str::is_empty) || a.is_shared || a.span == b.span)
        && items.into_iter().all(|(a, b)| is_same_tree(a, b))
        && members.into_iter().all(|(a, b)| {
            a.key == b.key
                && (a.key.is_empty() || a.key_span == b.key_span)
                && is_same_tree(&a.node, &b.node)
        })
}

fn shape(node: &Node) -> (&'static str, Option<bool>, usize, usize) {
    (node.type_name(), node.as_flag(), node.items().len(), node.members().len())
}

/// Decoding loses no bytes, JSON parses as it does with serde_json, and every span of every tree
/// can be sliced, located and drawn.
pub fn spans(bytes: &[u8]) {
    let (text, encoding) = Encoding::decode(bytes.to_vec());
    if let Encoding::Utf8 { has_stray_bytes: false, .. } = encoding {
        assert_eq!(encoding.encode(&text), bytes);
    }
    let source = Source::new("a".into(), "a".into(), Ok((text, encoding)));
    let strict = json::parse(&source.text, |_| true);
    let reference = serde_json::from_str::<serde::de::IgnoredAny>(&source.text);
    let may_be_too_deep = source.text.matches(['[', '{']).count() > 50;
    assert!(may_be_too_deep || strict.is_ok() == reference.is_ok(), "{strict:?} and {reference:?}");
    if let Ok(node) = &strict {
        check_json_spans(node, &source.text);
    }
    let trees = [
        strict.map(|node| vec![node]),
        json5::parse(&source.text).map(|node| vec![node]),
        yaml::parse(&source.text),
    ];
    for tree in trees {
        match tree {
            Ok(nodes) => nodes.iter().for_each(|node| check_node(node, &source)),
            Err(error) => check_span(error.span, &source),
        }
    }
}

fn check_json_spans(node: &Node, text: &str) {
    assert!(
        json::parse(node.span.text(text), |_| true)
            .is_ok_and(|alone| alone.as_text() == node.as_text())
    );
    for member in node.members() {
        assert!(
            json::parse(member.key_span.text(text), |_| true)
                .is_ok_and(|key| key.as_str() == Some(&member.key))
        );
        check_json_spans(&member.node, text);
    }
    node.items().iter().for_each(|item| check_json_spans(item, text));
}

fn check_node(node: &Node, source: &Source) {
    check_span(node.span, source);
    let written = node.span.text(&source.text);
    if let Some(value) = node.as_str()
        && let Some(part) =
            scalar::locate(written, value, Span::new(value.floor_char_boundary(1), value.len()))
    {
        assert!(written.get(part.start()..part.end()).is_some());
    }
    let children = node.items().iter().chain(node.members().iter().map(|member| &member.node));
    children.take(8).for_each(|child| check_node(child, source));
}

fn check_span(span: Span, source: &Source) {
    assert!(source.text.get(span.start()..span.end()).is_some(), "{span:?}");
    let drawn = snippet(source, span, "here", Some(Severity::Error), Palette::PLAIN);
    assert!(!drawn.contains(|c: char| c.is_control() && c != '\n'), "{drawn:?}");
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn both_yaml_parsers_agree(
            text in r#"(( {2}){0,2}(a|b@1\.0|'@s/c'|"d"|\? e|- f|# g):( (1\.0|\^1\.2\.3|true|~|'h''i'|"j\\n"|\{\}|\{k: l:m, n: '0'\}|\[o\]|\[o, 'p', 1\]|\[\]|\{k: \^1 \|\| >=2\}|u v=w & x|u: v|u v |p #q|r:|\|-|&s t|\*s))?\r?\n){1,5}"#
        ) {
            super::lockfile(&text);
        }

        #[test]
        fn json_parses_as_it_does_with_serde_json(
            text in r#"(\{"a": ?|\[)(("b"|"\\n\\u00e9"|"\\x"|"\t"|-?[01]1?(\.5?)?|true|nul|null|\{\}|\[\]|\[1,\]|\{"c":[1,]\})(,|, "d":|\n|)){1,3}[}\]]"#
        ) {
            super::spans(text.as_bytes());
        }
    }

    #[test]
    fn awkward_inputs_keep_every_invariant() {
        let inputs = [
            "",
            "^1 || ^1.2 ||",
            "||=10.0.0-||",
            "^00.5.07X || 0 || 0.5.9-X",
            "* || 0 - 1.0.0-a || 11!",
            "> = 1 é",
            "1.2.3+é -",
            "npm:é@é",
            "a: 'é' # é\nb: [*a",
            "a:\n\r :",
            "\n?\n?",
            "#\u{10}\n :\nt:",
            "a:\n  b: {c: d, 'e': 1}\n  f:\n  - g\n  ? h\n  : i\nj: k\n  l\n",
            "{\"\\u00e9\":\"\\ud83d\\ude00^1\"}",
        ];
        let many = "1 || ".repeat(70) + ">=000";
        for text in inputs.into_iter().chain([many.as_str()]) {
            super::range(text);
            super::specifier(text);
            super::lockfile(text);
            super::spans(text.as_bytes());
        }
    }
}
