//! Git sources, and the URLs that turn out to be tarballs instead.

use percent_encoding::percent_decode_str;

use super::dialect::Dialect;
use super::form::{Form, Git, Reading, ReadingResult};
use super::selector::Selector;
use crate::span::Span;
use crate::url;

/// Reads `user/repo` and `git@host:user/repo`.
pub(super) fn without_protocol(text: &str, dialect: Dialect) -> Option<ReadingResult> {
    let address = url::without_fragment(text);
    let is_shorthand = !address.contains(|c: char| c.is_whitespace() || matches!(c, '@' | ':'))
        && address.split_once('/').is_some_and(|(_, repo)| !repo.is_empty() && !repo.contains('/'));
    if is_shorthand {
        return Some(source(text, true, None, dialect));
    }
    address.find('@').filter(|&at| at > 0 && !address[..at].contains('/'))?;
    let location = GitAddress::parse(address);
    let is_hosted = location.is_hosted_repository("git+ssh");
    let is_scp =
        dialect.takes_git_on_any_host && address.contains(':') && location.host.contains('.');
    (is_hosted || is_scp).then(|| source(text, is_hosted, None, dialect))
}

/// `None` when `protocol`, in lower case, is neither git's nor the web's.
pub(super) fn with_protocol(
    protocol: &str,
    text: &str,
    rest: &str,
    dialect: Dialect,
) -> Option<ReadingResult> {
    let is_web = match protocol {
        "github" | "gitlab" | "bitbucket" | "gist" | "sourcehut" => {
            return Some(source(text, true, None, dialect));
        }
        "http" | "https" => true,
        "git" | "ssh" | "git+ssh" | "git+http" | "git+https" | "git+file" | "git+ftp"
        | "git+rsync" => false,
        _ => return None,
    };
    let address = url::without_fragment(rest.trim_end());
    let location = GitAddress::parse(address.trim_start_matches('/'));
    let is_hosted = location.is_hosted_repository(protocol);
    let names_git = dialect.takes_git_on_any_host && address.ends_with(".git");
    let takes_scp = is_hosted || matches!(protocol, "ssh" | "git+ssh");
    let needs_host = is_web
        || (address.starts_with("//") && !address.starts_with("///") && protocol != "git+file");
    Some(
        if needs_host
            && (location.host.is_empty() || location.host.contains([' ', '^', '<', '>', '|']))
        {
            Err("the URL has no valid host".into())
        } else if needs_host && location.is_scp && !takes_scp {
            Err("only a port can follow a `:` after the host; write `/` before the path".into())
        } else if is_web && !is_hosted && !names_git {
            Ok(Form::Url.into())
        } else {
            source(text, is_hosted, location.github_tree(), dialect)
        },
    )
}

struct GitAddress<'a> {
    host: String,
    path: Vec<&'a str>,
    /// A colon, and no port, comes between the two.
    is_scp: bool,
}

impl<'a> GitAddress<'a> {
    /// Reads `user@host/path` and `user@host:path`.
    fn parse(address: &'a str) -> Self {
        let address = address.split('?').next().unwrap_or_default();
        let authority = address.split('/').next().unwrap_or_default();
        let address = &address[authority.rfind('@').map_or(0, |at| at + 1)..];
        let (host, path) = address.split_at(address.find([':', '/']).unwrap_or(address.len()));
        let mut path: Vec<&str> = path.get(1..).unwrap_or_default().split('/').collect();
        let has_colon = address[host.len()..].starts_with(':') && !host.starts_with('[');
        let has_port = has_colon && path[0].bytes().all(|byte| byte.is_ascii_digit());
        path.drain(..usize::from(has_port));
        let host = host.to_ascii_lowercase();
        Self {
            host: host.strip_prefix("www.").unwrap_or(&host).to_owned(),
            path,
            is_scp: has_colon && !has_port,
        }
    }

    fn segment(&self, index: usize) -> &'a str {
        self.path.get(index).copied().unwrap_or_default()
    }

    /// Whether this is a repository, and not a download, on a host that npm knows.
    fn is_hosted_repository(&self, protocol: &str) -> bool {
        let is_secure = matches!(protocol, "https" | "ssh" | "git+https" | "git+ssh");
        let has_project = !self.segment(0).is_empty() && !self.segment(1).is_empty();
        match (self.host.as_str(), self.segment(2)) {
            ("github.com", "" | "tree") => {
                has_project && (is_secure || matches!(protocol, "git" | "http"))
            }
            ("bitbucket.org", page) => is_secure && has_project && page != "get",
            ("gitlab.com", _) => {
                let is_page =
                    self.path.iter().any(|part| *part == "-" || part.starts_with("archive.tar.gz"));
                let ends_well = self.path.last().is_some_and(|last| !last.is_empty());
                is_secure && has_project && ends_well && !is_page
            }
            ("gist.github.com", page) => {
                (is_secure || protocol == "git") && !self.segment(0).is_empty() && page != "raw"
            }
            ("git.sr.ht", page) => {
                matches!(protocol, "https" | "git+ssh") && has_project && page != "archive"
            }
            _ => false,
        }
    }

    /// The reference in `github.com/user/repo/tree/main`.
    fn github_tree(&self) -> Option<&'a str> {
        (self.host == "github.com" && self.segment(2) == "tree").then(|| self.segment(3))
    }
}

/// Reads what follows `#`.
fn source(text: &str, is_hosted: bool, in_path: Option<&str>, dialect: Dialect) -> ReadingResult {
    let mut parts: Vec<&str> = text.split_once('#').map(|(_, rest)| rest).into_iter().collect();
    for separator in dialect.fragment_separators {
        parts = parts.iter().flat_map(|part| part.split(separator)).collect();
    }
    let mut reference = in_path;
    let mut selector = None;
    let mut choices = 0;
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        let keyed = part.split_once(|c| c == ':' || (c == '=' && dialect.fragment_takes_equals));
        match keyed {
            Some(("semver", range)) => selector = decoded_range(range, text, dialect),
            Some(("commit" | "head" | "tag", name)) if dialect.fragment_takes_equals => {
                reference = Some(name);
            }
            Some(_) => continue,
            None => reference = Some(part),
        }
        choices += 1;
    }
    if choices > 1 {
        return Err("a git source can have only one branch, tag, commit or `semver:` range".into());
    }
    let git = Git { reference: reference.map(Into::into), is_hosted };
    Ok(Reading { form: Form::Git(git), package: None, selector })
}

fn decoded_range(range: &str, text: &str, dialect: Dialect) -> Option<Selector> {
    let decoded = percent_decode_str(range).decode_utf8_lossy();
    let selector = Selector::parse_range(&decoded, Span::of(range, text), dialect.grammar)?;
    Some(Selector { is_encoded: decoded != range, ..selector })
}
