//! Tests the library against npm's own parsers. tools/npm-answers.mjs writes the table.

use rangelint::{Range, Specifier, Version};
use serde_json::Value;

use crate::project::repository;

#[test]
fn every_answer_matches_npm() {
    let table: Value = serde_json::from_slice(
        &std::fs::read(repository().join("fixtures/npm-answers.json")).unwrap(),
    )
    .unwrap();
    let versions: Vec<Version> = table["versions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|version| version.as_str().unwrap().parse().unwrap())
        .collect();
    let matches = |range: &Range| {
        versions
            .iter()
            .map(|version| if range.contains(version) { 'y' } else { '.' })
            .collect::<String>()
    };
    let answers = table["answers"].as_array().unwrap();
    assert!(answers.len() > 300);
    for answer in answers {
        let specifier = Specifier::parse(answer[0].as_str().unwrap());
        assert_eq!(answer[1], specifier.kind(), "{answer}");
        if answer[2].is_string() {
            let range = specifier.range().unwrap();
            assert_eq!(answer[2], matches(range), "{answer}");
            assert_eq!(answer[3], matches(&range.including_prereleases()), "{answer}");
        }
    }
}
