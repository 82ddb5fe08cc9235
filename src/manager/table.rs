//! What each package manager does, and in which releases.
//!
//! A cell is `yes`, `no`, `unknown`, or the range of releases that have the behaviour. A row marked
//! `ran` has a probe with the same name in tools/managers, which tests it against the real programs. A
//! row marked `read` has no probe; sources.rs links to its source, where one is published.

use super::feature::{Basis, Cell, FeatureRow, table};

/// For each column, the newest release that the table was tested against.
pub(super) const VERIFIED: [&str; 6] = ["12.2.3", "12.29.0", "1.22.22", "4.18.1", "1.4.5", "2.9.6"];

table! {
    //                                  npm     pnpm               Yarn 1  Yarn 2+   Bun        Deno
    "Specifiers" {
        /// `workspace:*`
        WorkspaceProtocol          ran  no      yes                no      yes       yes        yes;
        /// `workspace:` with nothing after it
        BareWorkspace              ran  no      ">=10.29"          no      yes       yes        yes;
        /// `workspace:name@range`
        WorkspaceAlias             ran  no      yes                no      no        yes        yes;
        /// `workspace:../a`, relative to the package
        WorkspacePathFromPackage   ran  no      yes                no      no        yes        no;
        /// `workspace:packages/a`, relative to the root
        WorkspacePathFromRoot      ran  no      no                 no      yes       yes        no;
        /// `workspace:../a/dist`, where the folder is not a workspace member
        WorkspacePathToAnyFolder   ran  no      yes                no      no        yes        no;
        /// `workspace:latest`, which any version satisfies
        WorkspaceTags              ran  no      yes                no      no        yes        no;
        /// Links `workspace:^1.0.0` to a sibling outside the range
        WorkspaceRangeMayMiss      ran  no      "<12"              no      no        no         no;
        /// `link:` to a path
        LinkProtocol               ran  no      yes                yes     yes       ">=1.4"    no;
        /// `portal:`
        PortalProtocol             ran  no      no                 no      yes       no         no;
        /// `../a`, with no protocol
        BarePath                   ran  yes     yes                yes     yes       yes        no;
        /// Resolves a path without a protocol from the workspace root
        BarePathFromRoot           ran  no      no                 yes     no        no         no;
        /// Tarballs, on disk or by URL
        Tarballs                   ran  yes     yes                yes     yes       yes        no;
        /// Tarball URLs, without a setting that allows them
        UrlsByDefault              ran  "<12"   yes                yes     yes       yes        no;
        /// Git
        Git                        ran  yes     yes                yes     yes       yes        no;
        /// Git sources, without a setting that allows them
        GitByDefault               ran  "<12"   yes                yes     "<4.14"   yes        no;
        /// `gitlab:` and `bitbucket:`
        GitlabShorthand            read yes     yes                yes     no        yes        no;
        /// `gist:`
        GistShorthand              read yes     no                 yes     no        yes        no;
        /// `sourcehut:`
        SourcehutShorthand         read yes     no                 no      no        yes        no;
        /// `ssh://`, `git@host:a.git` and `https://host/a.git` as git on any host
        GitOnAnyHost               read no      yes                yes     yes       yes        unknown;
        /// `patch:`
        PatchProtocol              ran  no      no                 no      yes       no         no;
        /// `jsr:`
        JsrProtocol                ran  no      ">=10.9"           no      yes       no         yes;
        /// `exec:`
        ExecProtocol               read no      no                 no      ">=4"     no         no;
        /// `runtime:`
        RuntimeProtocol            read no      yes                no      no        no         no;
        /// Protocols that a plugin or a hook adds
        AddedProtocols             read no      yes                no      yes       no         no;
        /// `work:^1.0.0`, for a registry that a setting names
        NamedRegistries            ran  no      ">=11.1"           no      no        no         no;
        /// `npm:^1.0.0`
        RangeAfterNpmPrefix        ran  no      ">=11.22"          no      yes       ">=1.4"    no;
        /// Reads `npm:a` as the dist-tag `a`
        TagAfterNpmPrefix          ran  no      no                 no      yes       no         no;
        /// Installs a package for `""`
        EmptySpecifier             read yes     no                 yes     yes       yes        yes;
        /// Accepts any dependency name for a package that is not from a registry
        AnyNameForPaths            ran  no      no                 yes     yes       yes        yes;
        /// `npm:a@>=2` in `imports`
        ComparatorsInImports       ran  unknown unknown            unknown unknown   unknown    no;
    }
    "Ranges" {
        /// Reads ranges with npm's parser
        NpmRangeParser             read yes     "<12"              yes     yes       no         no;
        /// `>=1 && <2`, and other ranges that are not strictly valid
        LooseRanges                ran  yes     yes                yes     no        yes        yes;
        /// Reads `1.x.3` as `1.x`
        NumberAfterWildcard        ran  no      "<11 || >=12"      yes     no        yes        yes;
        /// Reads a comma in a range as "and"
        CommaMeansAnd              ran  no      no                 no      no        yes        yes;
        /// Reads a single vertical bar in a range as "or"
        BarMeansOr                 ran  no      ">=12"             no      no        yes        no;
        /// Ignores an "or" at the end of a range
        DropsTrailingOr            ran  no      ">=12"             no      no        yes        yes;
        /// Accepts `^` without a version
        LoneCaret                  ran  no      no                 no      no        yes        no;
        /// Reads `1.2.3+r1` as a registry revision
        Revisions                  read no      ">=12"             no      no        no         no;
    }
    "Members and links" {
        /// `workspaces` in package.json; pnpm only if there is no pnpm-workspace.yaml
        WorkspacesField            ran  yes     ">=12.7"           yes     yes       yes        yes;
        /// `workspaces` as an object with no `packages`
        WorkspacesWithoutPackages  ran  no      unknown            yes     yes       yes        unknown;
        /// Reads pnpm-workspace.yaml if there is no `workspaces`
        AdoptsPnpmWorkspace        read no      no                 no      no        yes        yes;
        /// Treats every folder as a member if pnpm-workspace.yaml is empty
        EmptyWorkspaceFileListsAll read no      "<10.5"            no      no        no         no;
        /// Reads `{1..12}` in a member pattern as a range of numbers
        BraceRanges                read yes     "<10.7"            yes     yes       yes        no;
        /// Reads `{1..3}` in a member pattern as the character class `[1-3]`
        BraceRangesAsClass         read no      ">=10.7 <12"       no      no        no         no;
        /// Reads `workspaces` in a member
        NestedWorkspaces           ran  no      no                 no      yes       no         no;
        /// Accepts a listed member folder that does not exist
        MissingMemberFolder        ran  yes     yes                yes     yes       no         yes;
        /// Accepts a member with no name
        NamelessMembers            ran  yes     yes                yes     yes       ">=1.4"    yes;
        /// Names an unnamed member after its folder
        NamelessMemberByFolder     ran  yes     no                 no      no        no         no;
        /// Accepts a member with no version
        VersionlessMembers         ran  yes     yes                no      yes       yes        yes;
        /// Accepts two members with the same name
        SharedMemberNames          ran  no      yes                no      no        no         yes;
        /// Links the root package like a member
        RootIsSibling              ran  no      yes                no      yes       no         yes;
        /// Links a sibling that satisfies a plain range, by default
        LinksRanges                ran  yes     "<9"               yes     yes       yes        yes;
        /// `link-workspace-packages` in .npmrc
        LinkingInNpmrc             ran  no      "<11"              no      no        no         no;
        /// `*` matches a sibling whose version is a prerelease
        StarLinksPrerelease        ran  yes     yes                no      no        yes        yes;
        /// `*` matches a sibling with no version
        StarLinksVersionless       ran  yes     yes                no      no        yes        no;
        /// `^1.0.0` matches a sibling at `1.4.0-rc.1`
        RangeLinksPrerelease       ran  no      no                 no      no        no         yes;
        /// A dist-tag matches any sibling
        TagLinks                   ran  no      yes                no      no        no         no;
        /// Links through `npm:sibling@range`
        AliasLinks                 ran  no      yes                no      yes       yes        yes;
        /// Links a member for the root, regardless of the root's specifier
        RootLinksAnyRange          ran  yes     no                 no      no        no         yes;
    }
    "Catalogs and settings" {
        /// `catalog:`
        Catalogs                   ran  no      ">=9.5"            no      ">=4.10"  ">=1.2.14" yes;
        /// Reads `catalog:default` as the default catalog
        DefaultCatalogByName       ran  no      yes                no      no        ">=1.4"    yes;
        /// A catalog in a project with no members
        CatalogWithoutWorkspaces   ran  no      yes                no      yes       no         yes;
        /// Accepts both `catalog` and `catalogs.default`
        TwoDefaultCatalogs         ran  unknown no                 unknown yes       yes        unknown;
        /// `workspace:` as a catalog entry
        WorkspaceInCatalog         ran  no      "^11.26 || >=12.2" no      yes       yes        yes;
        /// `file:` or `link:` as a catalog entry
        PathInCatalog              ran  no      ">=12.6"           no      unknown   unknown    unknown;
        /// `catalog:` as a catalog entry
        CatalogInCatalog           ran  no      no                 no      unknown   unknown    unknown;
        /// A number without quotes as a catalog entry
        NumberInCatalog            ran  no      ">=12"             no      yes       no         yes;
        /// `catalog.entries` and `overrides.rules`
        GroupedSettings            ran  no      ">=12.24"          no      no        no         no;
        /// `include` in pnpm-workspace.yaml
        IncludedSettings           ran  no      ">=12.15"          no      no        no         no;
        /// The `pnpm` field of package.json
        PnpmField                  ran  no      "<11"              no      no        no         no;
        /// Overrides, patches and extensions in pnpm-workspace.yaml
        SettingsInWorkspaceFile    read no      ">=10.5"           no      no        unknown    unknown;
        /// `patchedDependencies` in package.json
        PatchesField               ran  ">=12"  no                 no      no        yes        no;
        /// A range, or a name alone, as the key of a patch
        PatchesByRange             ran  ">=12"  yes                no      no        no         no;
        /// `packageExtensions` in package.json
        ExtensionsField            ran  ">=12"  no                 no      no        ">=1.4"    no;
        /// A name alone as the key of an extension
        ExtensionsByName           ran  ">=12"  yes                no      no        ">=1.4"    no;
        /// Can update one transitive package and leave the rest locked
        UpdatesTransitive          read yes     yes                yes     ">=3"     ">=1.4"    no;
        /// An install applies a new override to what a member has locked
        InstallAppliesOverride     read no      yes                yes     yes       yes        no;
        /// Fails if a member's peer misses a sibling, or the peer of another member
        MemberPeersMustAgree       read yes     no                 no      no        no         no;
        /// npm-shrinkwrap.json
        Shrinkwrap                 read "<12"   no                 no      no        no         no;
        /// Installs even if a member's `engines` excludes the package manager's version
        UnmetEnginesOfMembers      ran  yes     no                 no      yes       yes        yes;
        /// Follows `devEngines` if `packageManager` disagrees
        PrefersDevEngines          read no      ">=11"             no      no        no         no;
        /// Locks a specifier as it was before overrides
        LocksDeclaredText          read yes     no                 no      no        yes        no;
    }
    "Overrides" {
        /// `overrides` in package.json
        OverridesField             ran  yes     no                 no      no        yes        yes;
        /// `resolutions`
        ResolutionsField           ran  no      "<11"              yes     yes       yes        no;
        /// Ignores an override key that it does not understand, instead of failing
        UnknownKeyIsIgnored        ran  no      no                 no      yes       yes        yes;
        /// Ignores all overrides if one value is not a range, a dist-tag or an alias
        OddValueDropsOverrides     ran  no      no                 no      no        no         yes;
        /// `"parent": { "child": … }`
        NestedOverrides            ran  yes     no                 no      no        ">=1.4"    yes;
        /// More than one parent in an override key
        DeepOverrides              ran  yes     no                 yes     no        no         yes;
        /// `parent>child`
        ArrowKeys                  ran  no      yes                no      no        ">=1.4"    no;
        /// `parent/child`
        PathKeys                   ran  no      no                 yes     yes       ">=1.4"    no;
        /// `**/child`
        AnyParentKeys              ran  no      no                 yes     no        ">=1.4"    no;
        /// A workspace member as the parent in an override key
        MemberAsParent             ran  yes     yes                no      yes       yes        no;
        /// `name@range`
        VersionedKeys              ran  yes     yes                no      yes       ">=1.4"    yes;
        /// `name@range` matches any overlapping range, and not only the same text
        KeysSelectByOverlap        ran  yes     yes                no      no        yes        yes;
        /// `name@range` also matches a dist-tag
        KeysSelectTags             ran  yes     no                 no      no        no         yes;
        /// `name@range` is compared with the catalog entry behind `catalog:`
        KeysSeeCatalogs            ran  no      ">=11"             no      no        no         yes;
        /// `name:prod`, `name:optional` and `name:peer`
        GroupKeys                  ran  no      ">=12.17"          no      no        no         no;
        /// `*` as a wildcard in an override key
        WildcardKeys               ran  no      ">=12.17"          no      no        no         no;
        /// `name@`, which needs an exact version
        ConvergenceKeys            ran  no      ">=11.13"          no      no        no         no;
        /// A `"//"` key
        CommentKeys                ran  no      no                 yes     yes       yes        no;
        /// `-` to remove a package
        RemovalOverride            ran  no      yes                no      no        no         no;
        /// Ignores the override value `-`, instead of reading it as a dist-tag
        RemovalIsIgnored           ran  no      no                 yes     no        ">=1.4"    no;
        /// The override value `*` has an effect
        StarOverride               ran  no      yes                yes     yes       yes        yes;
        /// `$name`
        References                 ran  yes     yes                no      no        yes        yes;
        /// `$name` for a member's dependency
        ReferenceToMember          ran  ">=11"  no                 no      no        ">=1.4"    no;
        /// `$name` for a peer of the root
        ReferenceToPeer            ran  yes     no                 no      no        yes        yes;
        /// Installs even if a `$name` cannot be resolved
        DanglingReference          ran  no      no                 yes     no        yes        yes;
        /// Accepts a `link:` to a missing folder, to remove a package
        RemovalByLink              read no      no                 yes     yes       no         no;
        /// An override replaces an `npm:` alias
        OverridesAliases           ran  yes     yes                yes     yes       no         yes;
        /// An override replaces the root's own dependency; npm fails instead
        OverridesRoot              ran  no      yes                yes     yes       yes        yes;
        /// An override replaces the root's own dependency in a project with no members
        OverridesLoneRoot          ran  no      yes                no      yes       yes        yes;
    }
    "Peers" {
        /// Reads the specifier of a peer
        ResolvesPeers              ran  yes     yes                no      yes       yes        yes;
        /// Installs with a tag or a loose range as a peer
        TagAsPeer                  ran  yes     "<10"              yes     yes       yes        yes;
        /// Installs with `npm:` or `file:` as a peer
        ProtocolAsPeer             ran  yes     "<10 || >=11.14"   yes     yes       yes        yes;
        /// `workspace:` and `catalog:` anywhere in a peer's range
        ReferencesWithinPeers      read no      yes                no      no        no         no;
        /// Rewrites a peer that is not a strict range to `*`
        RewritesOddPeers           read no      no                 no      yes       no         no;
    }
    "Manifests" {
        /// Accepts comments, trailing commas and single quotes in package.json
        RelaxedJson                ran  no      no                 no      no        yes        no;
        /// Accepts an empty package.json
        EmptyManifest              ran  no      no                 no      yes       unknown    yes;
        /// package.yaml and package.json5
        OtherManifests             read no      yes                no      no        no         no;
        /// Keeps the first of two duplicate keys
        FirstDuplicateWins         ran  no      no                 no      no        yes        no;
        /// A `"//"` key among dependencies
        CommentDependencies        ran  no      no                 yes     yes       no         no;
        /// A number as a specifier
        NumberAsSpecifier          ran  no      no                 no      no        no         yes;
        /// Sorts dependency names in English dictionary order, and not by code point
        CollatedOrder              read yes     no                 no      no        no         no;
    }
    "Frozen installs" {
        /// Succeeds even if the lockfile lacks an optional dependency of a package
        PrunedOptionalPasses       ran  "<11.6.2" unknown           unknown unknown   unknown    unknown;
        /// Succeeds even if a manifest has an optional dependency that the lockfile lacks
        UnlockedOptionalPasses     ran  no      "^11.28 || >=12.6" no      no        no         unknown;
        /// Succeeds even if the lockfile has a member that was deleted
        DeletedMemberPasses        ran  yes     yes                yes     no        ">=1.4"    unknown;
        /// Records the overrides in the lockfile
        LocksOverrides             ran  no      yes                no      no        yes        ">=2.9";
        /// Succeeds even if an override or a catalog differs, if no version does
        UnusedSettingsPass         ran  yes     no                 yes     yes       "<1.4"     unknown;
        /// Succeeds even if a linked sibling's version is now outside the range
        LeftSiblingPasses          ran  no      "<11.28 || >=12 <12.19" unknown no        no         unknown;
        /// Succeeds even if an importer's version is outside its own specifier
        VersionOutsideRangePasses  ran  no      "<10.16"           no      unknown   unknown    unknown;
        /// Succeeds even if an importer's version is not that of its catalog entry
        CatalogVersionDriftPasses  ran  unknown "<11.28 || >=12 <12.26" unknown unknown unknown unknown;
        /// Succeeds even if an optional peer is locked at a version outside its range
        OptionalPeerMisfitPasses   ran  ">=11.11" yes              yes     yes       yes        yes;
        /// Succeeds even if an override puts a member's dependency outside its range
        OverriddenMemberPasses     ran  ">=11.3" yes               yes     yes       yes        yes;
        /// Succeeds even if the lockfile lacks a required peer of a package
        MissingPeerPasses          ran  no      unknown            yes     yes       ">=1.4"    no;
        /// Succeeds even if a binary for another platform is not marked as optional
        ForeignBinaryPasses        ran  ">=11.12" unknown          unknown unknown   unknown    unknown;
        /// Succeeds even if the lockfile has a catalog entry that nothing depends on
        LeftoverEntryPasses        ran  yes     yes                yes     no        ">=1.4"    yes;
        /// Records `publishConfig.linkDirectory` in the lockfile
        LocksLinkDirectory         read no      "^11.26 || >=12.29" no     no        no         no;
        /// Records a checksum of the pnpmfile in the lockfile
        LocksPnpmfile              ran  no      ">=9"              no      no        no         no;
        /// Fails if the lockfile has a different version of the package manager than `packageManager`
        LocksOwnVersion            read no      ">=12"             no      no        no         no;
        /// May ignore `dedupePeers` or another recent setting, and so not record it
        IgnoresNewerSwitches       read unknown "<10.34"           unknown unknown   unknown    unknown;
        /// A pnpmfile can change the settings
        HooksChangeSettings        read no      ">=10.8"           no      no        no         no;
        /// Installs missing peers by default
        InstallsPeersByDefault     read ">=7"   ">=8"              no      no        yes        yes;
    }
    "Lockfiles" {
        /// Accepts a lockfile that starts with a byte-order mark
        AcceptsByteOrderMark       ran  yes     yes                yes     no        yes        no;
        /// Accepts a lockfile that has two entries with one key
        AcceptsDuplicateEntries    ran  yes     no                 yes     no        no         yes;
        /// Installs a registry package that has no hash
        AcceptsMissingHash         ran  yes     "<10.34.1 || >=11 <11.4" yes yes     yes        yes;
        /// Installs a package whose hash names no algorithm
        AcceptsUnknownHash         ran  yes     no                 no      no        "<1.4"     no;
        /// Installs a package whose hash has the wrong length
        AcceptsCorruptHash         ran  no      no                 no      no        "<1.4"     no;
        /// Installs a package whose hash has lost its `=` padding
        AcceptsUnpaddedHash        ran  no      "<12"              no      unknown   yes        no;
        /// Skips an optional package whose hash is wrong, and succeeds
        SkipsCorruptOptional       ran  yes     yes                no      no        no         no;
        /// Accepts version 2 of its lockfile format
        LockfileFormat2            ran  yes     no                 unknown no        ">=1.4"    unknown;
        /// Accepts version 3 of its lockfile format
        LockfileFormat3            read ">=7"   no                 unknown no        ">=1.4"    unknown;
        /// Accepts version 4 of its lockfile format
        LockfileFormat4            read yes     no                 unknown "<3.1"    unknown    yes;
        /// Accepts version 5 of its lockfile format
        LockfileFormat5            read unknown "<8"               unknown "~3.1"    unknown    yes;
        /// Accepts version 6 of its lockfile format
        LockfileFormat6            ran  unknown ">=7.24 <10"       unknown "^3.2"    unknown    unknown;
        /// Accepts version 8 of its lockfile format
        LockfileFormat8            ran  unknown no                 unknown ">=4 <4.14" unknown  unknown;
        /// Accepts version 9 of its lockfile format
        LockfileFormat9            read unknown ">=9"              unknown "~4.14"   unknown    unknown;
        /// Accepts version 10 of its lockfile format
        LockfileFormat10           read unknown no                 unknown ">=4.15"  unknown    unknown;
        /// Accepts version 13 of its lockfile format
        LockfileFormat13           read unknown ">=12"             unknown unknown   unknown    unknown;
    }
    "Registries" {
        /// Any .npmrc takes precedence over its own settings file
        NpmrcOutranksOwnFile       ran  no      no                 yes     no        "<1.4"     no;
        /// Has a minimum release age of one day by default
        DayOldByDefault            read no      ">=11"             no      ">=4.15"  no         unknown;
    }
    "Publishing" {
        /// Packs a bare `workspace:` as the sibling's version
        PacksBareWorkspace         read no      yes                no      no        no         unknown;
        /// Packs `workspace:^*` as the sibling's version
        PacksCaretStarAsVersion    read no      "<10.29"           no      no        no         unknown;
        /// Packs `workspace:*` for a sibling with no version
        PacksVersionlessSibling    read no      no                 no      yes       no         unknown;
    }
    "Install scripts" {
        /// Skips the install script of a package that is not approved
        SkipsUnlistedScripts       read ">=12"  ">=10"             no      ">=4.14"  yes        yes;
        /// Fails the install if an install script is not approved
        FailsOnUnlistedScripts     read no      ">=11"             no      no        no         no;
        /// Uses a built-in list of approved packages if the project has no list
        BuiltInApprovals           read no      no                 no      no        yes        no;
        /// Reads script approvals in a workspace member
        ApprovalsInMembers         read no      no                 no      no        yes        no;
        /// Blocks unlisted scripts with its strict setting, even without a list of approvals
        StrictNeedsNoList          read yes     no                 no      no        no         no;
        /// Fails on an unknown key in its own settings file; pnpm only if it is pinned
        RefusesUnknownSetting      read no      ">=12"             no      yes       no         no;
        /// Fails on an unknown value of `trustPolicy`
        RefusesUnknownChoice       read no      ">=12"             no      no        no         no;
    }
}
