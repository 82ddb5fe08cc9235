use super::*;

#[test]
fn a_login_is_masked_whatever_it_holds() {
    for (text, masked, is_credential) in [
        ("git+https://bot:word@h.example/a", "git+https://***@h.example/a", true),
        ("https://bot:w@o/rd@h.example/a", "https://***@h.example/a", true),
        ("https://bot:w@o/rd@intranet/a", "https://***@intranet/a", true),
        ("https://kim.lee:wo/rd@h.example/@s/a", "https://***@h.example/@s/a", true),
        ("https://kim.lee:wo%2Frd@h.example/a", "https://***@h.example/a", true),
        ("https://kim.lee:wo#rd@h.example/a", "https://***@h.example/a", true),
        ("https://kim:12/rd@10.0.0.1/a", "https://***@10.0.0.1/a", true),
        ("https://kim:two words@h.example/a", "https://***@h.example/a", true),
        ("https://ghp_madeup@h.example/a", "https://***@h.example/a", true),
        ("https://bWFkZSB1cA/bWFkZSB1cCB0b28=@h.example", "https://***@h.example", true),
        ("https://word:x-oauth-basic@h.example", "https://***@h.example", true),
        (r"https:\/\/bot\u003aword@h.example", r"https:\/\/***@h.example", true),
        ("https://bot:one://two@h.example/a", "https://***@h.example/a", true),
        (
            "patch:a@https%3A//bot%3Aone%3A//two@h.example#a",
            "patch:a@https%3A//***@h.example#a",
            true,
        ),
        ("patch:a@https%3A//bot%3Aword@h.example", "patch:a@https%3A//***@h.example", true),
        ("file://bot:word@share/a", "file://***@share/a", true),
        ("bot:word@h.example:a/b.git", "***@h.example:a/b.git", true),
        ("bot:word@intranet:a/b.git", "***@intranet:a/b.git", true),
        ("github:bot:word@owner/repo", "github:***@owner/repo", true),
        ("alice@h.example:a/b.git", "***@h.example:a/b.git", false),
        ("https://alice@h.example/a", "https://***@h.example/a", false),
        ("https://bot:${TOKEN}@h.example", "https://***@h.example", false),
        ("https://${TOKEN}:x-oauth-basic@h.example", "https://***@h.example", false),
        (
            "https://h.example/a?v=1&access_key=word#x",
            "https://h.example/a?v=***&access_key=***#x",
            true,
        ),
        ("https://h.example/a?assignee=me&d29yZA==", "https://h.example/a?assignee=***&***", false),
        ("https://h.example/a?token=one two`three\"four", "https://h.example/a?token=***", true),
        ("https://h.example/a?v=a b&token=word", "https://h.example/a?v=***&token=***", true),
        (r#""https://h.example/a?v=a `b", "c""#, r#""https://h.example/a?v=***", "c""#, false),
        ("a: https://h.example/a?v=a b\nc: d", "a: https://h.example/a?v=***\nc: d", false),
        ("see https://h.example/a?v=1 for more", "see https://h.example/a?v=*** for more", false),
        ("https://me:abc/@word@h.example/a", "https://***@h.example/a", true),
        ("https://h.example/a#token=word", "https://h.example/a#token=***", true),
    ] {
        assert_eq!(
            (&*mask(text), credential_span(text).is_some()),
            (masked, is_credential),
            "{text}"
        );
        assert_eq!(mask(masked), masked);
    }
}

#[test]
fn scopes_versions_and_plain_git_are_not_logins() {
    for text in [
        "git+ssh://git@h.example:a/b.git#workspace=@s/a",
        "git+ssh://h.example:a/b.git#workspace=@s/a",
        "git@h.example:a/b.git#commit=abc",
        "a@git@h.example:a/b.git",
        "github:owner/repo#@s/a@1.0.0",
        "https://h.example:8080/@s.t/a/-/a-1.0.0.tgz",
        "http://verdaccio:4873/@s/a",
        "https://h.example/a@1.0.0-rc.beta",
        "https://h.example/%40s%2Fa@latest.tgz",
        "file:///home/me@work.example/a",
        "file:../node_modules/@s.io/a",
        "npm:@socket.io/a@^1.0.0",
        "patch:@s/a@npm%3A1.0.0#~/.yarn/patches/@s-a.patch",
        "p@npm:1.0.0/@s/a@npm:^2",
        "Kim <kim@h.example>",
        "did you mean `a/b`?",
    ] {
        assert_eq!(mask(text), text);
    }
}

#[test]
fn a_settings_credential_is_masked_and_a_dependency_is_not() {
    let masked = |text: &str| mask_spans(text, &file_secret_spans(text)).into_owned();
    for (text, expected) in [
        ("npmAuthToken: word # why\nb: 1", "npmAuthToken: ***\nb: 1"),
        ("# npmAuthIdent: 'a:word'", "# npmAuthIdent: '***'"),
        ("s: { npmAuthToken: \"word\", a: 1 }", "s: { npmAuthToken: \"***\", a: 1 }"),
        ("npmAuthToken: >-\r\n  word\r\nb: 1", "npmAuthToken: ***\r\n  ***\r\nb: 1"),
        ("a: &t word\nnpmAuthToken: *t", "a: &t ***\nnpmAuthToken: ***"),
        ("//h.example/:_authToken=word", "//h.example/:_authToken=***"),
        ("'//h.example/:_password': word", "'//h.example/:_password': ***"),
        (
            r#"{"token":"word","s":"API_KEY=word go --token=word"}"#,
            r#"{"token":"***","s":"API_KEY=*** go --token=***"}"#,
        ),
    ] {
        assert_eq!(masked(text), expected);
    }
    for text in
        ["next-auth: beta", "\"token\": \"^1.0.0\"", "'@s/auth': next", "npmAuthToken: ${TOKEN}"]
    {
        assert_eq!(masked(text), text);
    }
}

#[test]
fn no_password_shows_whatever_marks_it_holds() {
    let marks = ["", "/", "#", "@", ":", "?", " ", "%2F", "://"];
    let passwords = marks.map(|first| marks.map(|second| format!("hush{first}hush{second}hush")));
    for password in passwords.as_flattened() {
        for user in ["bot", "kim.lee", ""] {
            for place in ["h.example/a.git", "intranet/@s/a/-/a.tgz", "10.0.0.1:8443/a.git#main"] {
                let url = format!("git+https://{user}:{password}@{place}");
                let patch =
                    format!("patch:a@{}#./a.patch", url.replace('%', "%25").replace(':', "%3A"));
                for text in [url, patch] {
                    assert!(!mask(&text).contains("hush"), "{text}");
                }
            }
        }
    }
}
