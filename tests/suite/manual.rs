//! The links between the pages of the manual, which point one way on disk and another in rustdoc.

use std::collections::BTreeSet;
use std::fs;

/// The anchor of a heading, as GitHub and rustdoc make it.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&it| it.is_alphanumeric() || " -_".contains(it));
    String::from_iter(kept).trim().replace(' ', "-").to_lowercase()
}

#[test]
fn each_link_is_defined_for_both_and_leads_to_a_heading() {
    let mut all = BTreeSet::new();
    for entry in fs::read_dir("docs").unwrap().map(Result::unwrap) {
        let (name, page) = (entry.path(), fs::read_to_string(entry.path()).unwrap());
        let targets = |start| {
            let ends = page.split(start).skip(1).filter_map(|it| it.split([']', ')']).next());
            Vec::from_iter(ends.filter(|it| it.contains(".md") && !it.contains("://")))
        };
        assert_eq!(targets("]("), [""; 0], "{name:?} has links that rustdoc cannot follow");
        for link in targets("][") {
            assert!(page.lines().any(|it| it == format!("[{link}]: {link}")), "{name:?}: {link}");
            all.insert(link.to_owned());
        }
    }
    assert!(!all.is_empty());

    let mut expected = Vec::new();
    for link in all {
        let (file, fragment) = link.split_once(".md").unwrap();
        let page = fs::read_to_string(format!("docs/{file}.md")).unwrap();
        let mut anchors = page.lines().filter(|line| line.starts_with("##")).map(anchor);
        assert!(fragment.is_empty() || anchors.any(|it| it == fragment[1..]), "{link}");
        expected.push(format!("[{link}]: crate::manual::{}{fragment}", file.replace('-', "_")));
    }
    let defined = include_str!("../../src/manual/links.md").trim_end().lines();
    assert_eq!(Vec::from_iter(defined), expected);
}
