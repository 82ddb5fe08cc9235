//! How well a recorded hash protects a download.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integrity {
    #[default]
    Missing,
    /// The text names no known algorithm.
    NotAHash,
    /// The digest has the wrong length or alphabet, so no download can match it.
    Corrupt,
    Sha1,
    /// A strong hash that lost its `=` padding. Only some managers accept it.
    Unpadded,
    /// A stronger hash, or a package that the format records no hash for.
    Sound,
}

/// Each algorithm of Subresource Integrity, with the length of its digest in bytes.
const ALGORITHMS: [(&str, usize); 4] =
    [("sha512", 64), ("sha384", 48), ("sha256", 32), ("sha1", 20)];

impl Integrity {
    /// Grades a list of hashes such as `sha512-… sha1-…` by the best of them.
    pub(super) fn of_hashes(hashes: Option<&str>) -> Self {
        let hashes = hashes.unwrap_or_default();
        if is_one_sha512(hashes) {
            return Self::Sound;
        }
        hashes.split_ascii_whitespace().map(Self::of_one_hash).max().unwrap_or_default()
    }

    fn of_one_hash(hash: &str) -> Self {
        let Some((algorithm, digest)) = hash.split_once('-') else {
            return Self::NotAHash;
        };
        let Some((_, bytes)) = ALGORITHMS.iter().find(|(name, _)| *name == algorithm) else {
            return Self::NotAHash;
        };
        // Options may follow a `?`.
        let padded = digest.split('?').next().unwrap_or_default();
        let digest = padded.trim_end_matches('=');
        if digest.len() != (bytes * 4).div_ceil(3) || !is_base64(digest) {
            Self::Corrupt
        } else if algorithm == "sha1" {
            Self::Sha1
        } else if !padded.len().is_multiple_of(4) {
            Self::Unpadded
        } else {
            Self::Sound
        }
    }

    /// Grades a digest of `bytes` bytes in hexadecimal, as Yarn 2+ and JSR write it.
    pub(super) fn of_hex_digest(digest: &str, bytes: usize) -> Self {
        if digest.len() == bytes * 2 && is_hex(digest) { Self::Sound } else { Self::Corrupt }
    }
}

/// Nearly every entry has this form.
fn is_one_sha512(hashes: &str) -> bool {
    const DIGEST_LENGTH: usize = 86;
    let digest = hashes.strip_prefix("sha512-").and_then(|rest| rest.strip_suffix("=="));
    digest.is_some_and(|digest| digest.len() == DIGEST_LENGTH && is_base64(digest))
}

// These two do not stop at the first bad byte, so that the compiler can test many bytes at once.

fn is_base64(text: &str) -> bool {
    text.bytes().fold(true, |is_valid, byte| {
        is_valid & (byte.is_ascii_alphanumeric() | (byte == b'+') | (byte == b'/'))
    })
}

fn is_hex(text: &str) -> bool {
    text.bytes().fold(true, |is_valid, byte| is_valid & byte.is_ascii_hexdigit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_of_hashes_is_as_good_as_its_best_one() {
        let sha512 = format!("sha512-{}==", "A".repeat(86));
        let sha1 = format!("sha1-{}=", "A".repeat(27));
        for (hashes, expected) in [
            ("", Integrity::Missing),
            ("x", Integrity::NotAHash),
            ("md5-AAAA", Integrity::NotAHash),
            (&sha512.replacen('A', "", 1), Integrity::Corrupt),
            (&sha512.replacen('A', "!", 1), Integrity::Corrupt),
            (&sha512.replacen('=', "", 1), Integrity::Unpadded),
            (&sha1, Integrity::Sha1),
            (&sha512, Integrity::Sound),
            (&format!("{sha1} {sha512}"), Integrity::Sound),
        ] {
            assert_eq!(Integrity::of_hashes(Some(hashes)), expected, "{hashes}");
        }
    }
}
