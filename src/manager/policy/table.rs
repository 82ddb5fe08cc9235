//! The rows of the install policy. tools/managers/policy.test.mjs runs each key with the real managers.
//!
//! Among the rows of one manager and purpose, the one to recommend comes first.

use super::DurationText::{self, DropsSuffix, Ignored, Iso, Suffix};
use super::Support::{self, Fails, NeverMatches, Works};
use super::ValueKind::{Choice, Decisions, Denials, Duration, Flag, InvertedFlag, List, Path};
use super::{DAY, Home, MINUTE, NameSyntax, PolicyRow, Purpose};
use crate::manager::Tool;

const SECOND: u32 = 1;
const ONLY_NUMBERS: DurationText = DurationText::Fails;
const TRUST_POLICIES: &[&str] = &["no-downgrade", "off"];

const fn names(glob: Support, version: Support, range: Support) -> NameSyntax {
    NameSyntax { glob, version, range, prefix: "", unprefixed: Works }
}

const ANYTHING: NameSyntax = names(Works, Works, Works);
const ONLY_NAMES: NameSyntax = names(NeverMatches, NeverMatches, NeverMatches);
const GLOBS: NameSyntax = names(Works, NeverMatches, NeverMatches);
const VERSIONS: NameSyntax = names(NeverMatches, Works, NeverMatches);
const STRICT_VERSIONS: NameSyntax = names(NeverMatches, Works, Fails);
const GLOBS_OR_VERSIONS: NameSyntax = names(Works, Works, Fails);
const NEED_PREFIX: NameSyntax = NameSyntax { prefix: "npm:", unprefixed: Fails, ..ANYTHING };
const PREFER_PREFIX: NameSyntax = NameSyntax { unprefixed: NeverMatches, ..NEED_PREFIX };

/// pnpm still recognises its other retired keys, and only ignores them.
pub const UNKNOWN_TO_PNPM: [&str; 1] = ["ignoreDepScripts"];

macro_rules! rows {
    ($($tool:ident { $($purpose:ident $home:ident $key:literal $releases:literal $value:expr;)* })*) => {
        pub const ROWS: &[PolicyRow] = &[$($(PolicyRow {
            tool: Tool::$tool,
            releases: $releases,
            home: Home::$home,
            key: $key,
            purpose: Purpose::$purpose,
            value: $value,
        },)*)*];
    };
}

rows! {
    Npm {
        IgnoreScripts      Npmrc         "ignore-scripts"                "*"           Flag;
        Approvals          Manifest      "allowScripts"                  ">=11.16"     Decisions(VERSIONS, None);
        Approvals          Npmrc         "allow-scripts"                 ">=11.16"     List(VERSIONS);
        AllowAllScripts    Npmrc         "dangerously-allow-all-scripts" ">=11.16"     Flag;
        StrictScripts      Npmrc         "strict-allow-scripts"          ">=11.16"     Flag;
        ReleaseAge         Npmrc         "min-release-age"               ">=11.10"     Duration(DAY, ONLY_NUMBERS);
        AgeExceptions      Npmrc         "min-release-age-exclude"       ">=11.17"     List(GLOBS);
        EngineStrict       Npmrc         "engine-strict"                 "*"           Flag;
    }
    Pnpm {
        IgnoreScripts      PnpmWorkspace "ignoreScripts"                 ">=10.5"      Flag;
        IgnoreScripts      Npmrc         "ignore-scripts"                "<11"         Flag;
        IgnoreScripts      PnpmWorkspace "ignoreDepScripts"              "10.5 - 10"   Flag;
        IgnoreScripts      Npmrc         "ignore-dep-scripts"            "<11"         Flag;
        Approvals          PnpmWorkspace "allowBuilds"                   ">=10.26"     Decisions(STRICT_VERSIONS, None);
        Approvals          PnpmWorkspace "permissions"                   ">=12"        Decisions(STRICT_VERSIONS, Some("build"));
        Approvals          PnpmField     "allowBuilds"                   "10.26 - 10"  Decisions(STRICT_VERSIONS, None);
        Approvals          PnpmWorkspace "onlyBuiltDependencies"         "10.5 - 10"   List(STRICT_VERSIONS);
        Approvals          PnpmField     "onlyBuiltDependencies"         "<11"         List(STRICT_VERSIONS);
        Approvals          Npmrc         "only-built-dependencies"       "10.5 - 10"   List(STRICT_VERSIONS);
        Approvals          PnpmWorkspace "onlyBuiltDependenciesFile"     "10.5 - 10"   Path;
        Approvals          PnpmField     "onlyBuiltDependenciesFile"     "<11"         Path;
        Approvals          PnpmWorkspace "ignoredBuiltDependencies"      "10.5 - 10"   Denials { exclusive: false };
        Approvals          PnpmField     "ignoredBuiltDependencies"      "10.1 - 10"   Denials { exclusive: false };
        Approvals          PnpmWorkspace "neverBuiltDependencies"        "10.5 - 10"   Denials { exclusive: true };
        Approvals          PnpmField     "neverBuiltDependencies"        "<11"         Denials { exclusive: true };
        AllowAllScripts    PnpmWorkspace "dangerouslyAllowAllBuilds"     ">=10.9"      Flag;
        AllowAllScripts    Npmrc         "dangerously-allow-all-builds"  "10.9 - 10"   Flag;
        StrictScripts      PnpmWorkspace "strictDepBuilds"               ">=10.5"      Flag;
        StrictScripts      Npmrc         "strict-dep-builds"             "10.3 - 10"   Flag;
        ReleaseAge         PnpmWorkspace "minimumReleaseAge"             ">=10.16"     Duration(MINUTE, ONLY_NUMBERS);
        ReleaseAge         Npmrc         "minimum-release-age"           "10.16 - 10"  Duration(MINUTE, ONLY_NUMBERS);
        AgeExceptions      PnpmWorkspace "minimumReleaseAgeExclude"      ">=10.19"     List(GLOBS_OR_VERSIONS);
        AgeExceptions      PnpmWorkspace "minimumReleaseAgeExclude"      "10.17 - 10.18" List(GLOBS);
        AgeExceptions      PnpmWorkspace "minimumReleaseAgeExclude"      "10.16"       List(ONLY_NAMES);
        AgeExceptions      Npmrc         "minimum-release-age-exclude"   "10.16 - 10"  List(GLOBS_OR_VERSIONS);
        TrustPolicy        PnpmWorkspace "trustPolicy"                   ">=10.21"     Choice(TRUST_POLICIES);
        TrustPolicy        Npmrc         "trust-policy"                  "10.21 - 10"  Choice(TRUST_POLICIES);
        TrustExceptions    PnpmWorkspace "trustPolicyExclude"            ">=10.22"     List(GLOBS_OR_VERSIONS);
        TrustExceptions    Npmrc         "trust-policy-exclude"          "10.22 - 10"  List(GLOBS_OR_VERSIONS);
        TrustAge           PnpmWorkspace "trustPolicyIgnoreAfter"        ">=10.27"     Duration(MINUTE, ONLY_NUMBERS);
        TrustAge           Npmrc         "trust-policy-ignore-after"     "10.27 - 10"  Duration(MINUTE, ONLY_NUMBERS);
        BlockExoticSources PnpmWorkspace "blockExoticSubdeps"            ">=10.26"     Flag;
        BlockExoticSources Npmrc         "block-exotic-subdeps"          "10.26 - 10"  Flag;
        EngineStrict       PnpmWorkspace "engineStrict"                  ">=10.5"      Flag;
        EngineStrict       Npmrc         "engine-strict"                 "<11"         Flag;
        Linking            PnpmWorkspace "linkWorkspacePackages"         ">=10.5"      Choice(&["true", "false", "deep"]);
        Linking            Npmrc         "link-workspace-packages"       "<11"         Choice(&["true", "false", "deep"]);
    }
    YarnClassic {
        IgnoreScripts      Yarnrc        "ignore-scripts"                "*"           Flag;
    }
    YarnBerry {
        IgnoreScripts      YarnrcYml     "enableScripts"                 "*"           InvertedFlag;
        Approvals          Manifest      "dependenciesMeta"              "*"           Decisions(STRICT_VERSIONS, Some("built"));
        ReleaseAge         YarnrcYml     "npmMinimalAgeGate"             ">=4.11"      Duration(MINUTE, Suffix);
        ReleaseAge         YarnrcYml     "npmMinimalAgeGate"             "4.10"        Duration(MINUTE, DropsSuffix);
        AgeExceptions      YarnrcYml     "npmPreapprovedPackages"        ">=4.10"      List(ANYTHING);
    }
    Bun {
        IgnoreScripts      Npmrc         "ignore-scripts"                "*"           Flag;
        IgnoreScripts      BunfigInstall "ignoreScripts"                 "*"           Flag;
        Approvals          Manifest      "trustedDependencies"           "*"           List(ONLY_NAMES);
        ReleaseAge         BunfigInstall "minimumReleaseAge"             ">=1.4"       Duration(SECOND, Suffix);
        ReleaseAge         BunfigInstall "minimumReleaseAge"             "1.3"         Duration(SECOND, ONLY_NUMBERS);
        AgeExceptions      BunfigInstall "minimumReleaseAgeExcludes"     ">=1.4"       List(VERSIONS);
        AgeExceptions      BunfigInstall "minimumReleaseAgeExcludes"     "1.3"         List(ONLY_NAMES);
    }
    Deno {
        Approvals          DenoJson      "allowScripts"                  "*"           List(NEED_PREFIX);
        ReleaseAge         DenoJson      "minimumDependencyAge"          "*"           Duration(MINUTE, Iso);
        ReleaseAge         Npmrc         "min-release-age"               "*"           Duration(DAY, Ignored);
        AgeExceptions      DenoJson      "minimumDependencyAge.exclude"  "*"           List(PREFER_PREFIX);
    }
}
