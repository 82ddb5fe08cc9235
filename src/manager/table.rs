//! What each manager does, and in which releases. Following a release is a line here.
//!
//! A cell is `yes`, `no`, `unknown`, or the range of releases that have the behaviour. A row marked
//! `ran` has a probe of its name in tools/managers, which holds it to the real programs. One marked
//! `read` comes from their source or manuals, or from a run that is not repeated.

use super::feature::{Basis, Cell, FeatureRow, table};

/// For each column, the newest release that the table was held to.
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
        /// `workspace:../a`, from the package
        WorkspacePathFromPackage   ran  no      yes                no      no        yes        no;
        /// `workspace:packages/a`, from the root
        WorkspacePathFromRoot      ran  no      no                 no      yes       yes        no;
        /// `workspace:../a/dist`, which is no member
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
        /// Takes such a path from the root
        BarePathFromRoot           ran  no      no                 yes     no        no         no;
        /// Tarballs, on disk or by URL
        Tarballs                   ran  yes     yes                yes     yes       yes        no;
        /// Tarball URLs, without a setting that allows them
        UrlsByDefault              ran  "<12"   yes                yes     yes       yes        no;
        /// Git
        Git                        ran  yes     yes                yes     yes       yes        no;
        /// Git, without a setting that allows it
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
        /// `npm:a` as the tag `a`
        TagAfterNpmPrefix          ran  no      no                 no      yes       no         no;
        /// Installs a package for `""`
        EmptySpecifier             read yes     no                 yes     yes       yes        yes;
        /// Any name for what is not looked up in a registry
        AnyNameForPaths            ran  no      no                 yes     yes       yes        yes;
        /// `npm:a@>=2` in `imports`
        ComparatorsInImports       ran  unknown unknown            unknown unknown   unknown    no;
    }
    "Ranges" {
        /// Reads ranges with npm's parser
        NpmRangeParser             read yes     "<12"              yes     yes       no         no;
        /// `>=1 && <2`, and other ranges that are not strictly valid
        LooseRanges                ran  yes     yes                yes     no        yes        yes;
        /// `1.x.3` as `1.x`
        NumberAfterWildcard        ran  no      "<11 || >=12"      yes     no        yes        yes;
        /// A comma as "and"
        CommaMeansAnd              ran  no      no                 no      no        yes        yes;
        /// One bar as "or"
        BarMeansOr                 ran  no      ">=12"             no      no        yes        no;
        /// Passes over an "or" at the end
        DropsTrailingOr            ran  no      ">=12"             no      no        yes        yes;
        /// `^` alone
        LoneCaret                  ran  no      no                 no      no        yes        no;
        /// `1.2.3+r1` as a registry's revision
        Revisions                  read no      ">=12"             no      no        no         no;
    }
    "Members and links" {
        /// `workspaces` in package.json; pnpm only without a file of its own
        WorkspacesField            ran  yes     ">=12.7"           yes     yes       yes        yes;
        /// `workspaces` as an object with no `packages`
        WorkspacesWithoutPackages  ran  no      unknown            yes     yes       yes        unknown;
        /// pnpm-workspace.yaml, where there is no `workspaces`
        AdoptsPnpmWorkspace        read no      no                 no      no        yes        yes;
        /// An empty pnpm-workspace.yaml as every folder
        EmptyWorkspaceFileListsAll read no      "<10.5"            no      no        no         no;
        /// `{1..12}` in a member pattern as a range of numbers
        BraceRanges                read yes     "<10.7"            yes     yes       yes        no;
        /// `{1..3}` in a member pattern as the character class `[1-3]`
        BraceRangesAsClass         read no      ">=10.7 <12"       no      no        no         no;
        /// A member's own `workspaces`
        NestedWorkspaces           ran  no      no                 no      yes       no         no;
        /// A listed folder that is not there
        MissingMemberFolder        ran  yes     yes                yes     yes       no         yes;
        /// A member with no name
        NamelessMembers            ran  yes     yes                yes     yes       ">=1.4"    yes;
        /// Gives it its folder's name
        NamelessMemberByFolder     ran  yes     no                 no      no        no         no;
        /// A member with no version
        VersionlessMembers         ran  yes     yes                no      yes       yes        yes;
        /// Two members with one name
        SharedMemberNames          ran  no      yes                no      no        no         yes;
        /// Links the root as it does a member
        RootIsSibling              ran  no      yes                no      yes       no         yes;
        /// Links a plain range that fits, by default
        LinksRanges                ran  yes     "<9"               yes     yes       yes        yes;
        /// `link-workspace-packages` in .npmrc
        LinkingInNpmrc             ran  no      "<11"              no      no        no         no;
        /// `*` fits a sibling at a prerelease
        StarLinksPrerelease        ran  yes     yes                no      no        yes        yes;
        /// `*` fits a sibling with no version
        StarLinksVersionless       ran  yes     yes                no      no        yes        no;
        /// `^1.0.0` fits a sibling at `1.4.0-rc.1`
        RangeLinksPrerelease       ran  no      no                 no      no        no         yes;
        /// A dist-tag fits any sibling
        TagLinks                   ran  no      yes                no      no        no         no;
        /// Links through `npm:sibling@range`
        AliasLinks                 ran  no      yes                no      yes       yes        yes;
        /// Links a member for the root, whatever the root asks for
        RootLinksAnyRange          ran  yes     no                 no      no        no         yes;
    }
    "Catalogs and settings" {
        /// `catalog:`
        Catalogs                   ran  no      ">=9.5"            no      ">=4.10"  ">=1.2.14" yes;
        /// `catalog:default` for `catalog`
        DefaultCatalogByName       ran  no      yes                no      no        ">=1.4"    yes;
        /// A catalog in a project with no members
        CatalogWithoutWorkspaces   ran  no      yes                no      yes       no         yes;
        /// `catalog` beside `catalogs.default`
        TwoDefaultCatalogs         ran  unknown no                 unknown yes       yes        unknown;
        /// `workspace:` as an entry
        WorkspaceInCatalog         ran  no      "^11.26 || >=12.2" no      yes       yes        yes;
        /// `file:` or `link:` as an entry
        PathInCatalog              ran  no      ">=12.6"           no      unknown   unknown    unknown;
        /// `catalog:` as an entry
        CatalogInCatalog           ran  no      no                 no      unknown   unknown    unknown;
        /// A number without quotes as an entry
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
        /// Installs though a member's `engines` rules the manager out
        UnmetEnginesOfMembers      ran  yes     no                 no      yes       yes        yes;
        /// Follows `devEngines` where `packageManager` disagrees
        PrefersDevEngines          read no      ">=11"             no      no        no         no;
        /// Locks a specifier as it was before overrides
        LocksDeclaredText          read yes     no                 no      no        yes        no;
    }
    "Overrides" {
        /// `overrides` in package.json
        OverridesField             ran  yes     no                 no      no        yes        yes;
        /// `resolutions`
        ResolutionsField           ran  no      "<11"              yes     yes       yes        no;
        /// Passes over a key that it does not understand, where the others fail
        UnknownKeyIsIgnored        ran  no      no                 no      yes       yes        yes;
        /// Drops them all over one value that is no range, tag or alias
        OddValueDropsOverrides     ran  no      no                 no      no        no         yes;
        /// `"parent": { "child": … }`
        NestedOverrides            ran  yes     no                 no      no        ">=1.4"    yes;
        /// More than one parent
        DeepOverrides              ran  yes     no                 yes     no        no         yes;
        /// `parent>child`
        ArrowKeys                  ran  no      yes                no      no        ">=1.4"    no;
        /// `parent/child`
        PathKeys                   ran  no      no                 yes     yes       ">=1.4"    no;
        /// `**/child`
        AnyParentKeys              ran  no      no                 yes     no        ">=1.4"    no;
        /// A member as the parent
        MemberAsParent             ran  yes     yes                no      yes       yes        no;
        /// `name@range`
        VersionedKeys              ran  yes     yes                no      yes       ">=1.4"    yes;
        /// That selects a range that overlaps, and not only the same text
        KeysSelectByOverlap        ran  yes     yes                no      no        yes        yes;
        /// That selects a dist-tag too
        KeysSelectTags             ran  yes     no                 no      no        no         yes;
        /// That looks through `catalog:`
        KeysSeeCatalogs            ran  no      ">=11"             no      no        no         yes;
        /// `name:prod`, `name:optional` and `name:peer`
        GroupKeys                  ran  no      ">=12.17"          no      no        no         no;
        /// `*` in a name
        WildcardKeys               ran  no      ">=12.17"          no      no        no         no;
        /// `name@`, which needs an exact version
        ConvergenceKeys            ran  no      ">=11.13"          no      no        no         no;
        /// A `"//"` key
        CommentKeys                ran  no      no                 yes     yes       yes        no;
        /// `-` to remove a package
        RemovalOverride            ran  no      yes                no      no        no         no;
        /// Passes over `-`, where the others take it for a tag
        RemovalIsIgnored           ran  no      no                 yes     no        ">=1.4"    no;
        /// `*` as a value has an effect
        StarOverride               ran  no      yes                yes     yes       yes        yes;
        /// `$name`
        References                 ran  yes     yes                no      no        yes        yes;
        /// `$name` for a member's dependency
        ReferenceToMember          ran  ">=11"  no                 no      no        ">=1.4"    no;
        /// `$name` for a peer of the root
        ReferenceToPeer            ran  yes     no                 no      no        yes        yes;
        /// Installs though a `$name` leads nowhere
        DanglingReference          ran  no      no                 yes     no        yes        yes;
        /// A link to nowhere, to remove a package
        RemovalByLink              read no      no                 yes     yes       no         no;
        /// Replaces an `npm:` alias
        OverridesAliases           ran  yes     yes                yes     yes       no         yes;
        /// Replaces the root's own dependency, where npm fails
        OverridesRoot              ran  no      yes                yes     yes       yes        yes;
        /// Does so in a project with no members
        OverridesLoneRoot          ran  no      yes                no      yes       yes        yes;
    }
    "Peers" {
        /// Looks at a peer's specifier at all
        ResolvesPeers              ran  yes     yes                no      yes       yes        yes;
        /// Installs with a tag or a loose range as a peer
        TagAsPeer                  ran  yes     "<10"              yes     yes       yes        yes;
        /// Installs with `npm:` or `file:` as a peer
        ProtocolAsPeer             ran  yes     "<10 || >=11.14"   yes     yes       yes        yes;
        /// `workspace:` and `catalog:` anywhere in a peer's range
        ReferencesWithinPeers      read no      yes                no      no        no         no;
        /// Turns a peer that is no strict range into `*`
        RewritesOddPeers           read no      no                 no      yes       no         no;
    }
    "Manifests" {
        /// Comments, trailing commas and single quotes
        RelaxedJson                ran  no      no                 no      no        yes        no;
        /// An empty file
        EmptyManifest              ran  no      no                 no      yes       unknown    yes;
        /// package.yaml and package.json5
        OtherManifests             read no      yes                no      no        no         no;
        /// Keeps the first of two equal keys
        FirstDuplicateWins         ran  no      no                 no      no        yes        no;
        /// A `"//"` key among dependencies
        CommentDependencies        ran  no      no                 yes     yes       no         no;
        /// A number as a specifier
        NumberAsSpecifier          ran  no      no                 no      no        no         yes;
        /// Sorts names by language, and not by code point
        CollatedOrder              read yes     no                 no      no        no         no;
    }
    "Frozen installs" {
        /// Passes though the lockfile lacks an optional dependency of a package
        PrunedOptionalPasses       ran  "<11.6.2" unknown           unknown unknown   unknown    unknown;
        /// Passes though a manifest has an optional dependency that the lockfile lacks
        UnlockedOptionalPasses     ran  no      "^11.28 || >=12.6" no      no        no         unknown;
        /// Passes though the lockfile has a member that is gone
        DeletedMemberPasses        ran  yes     yes                yes     no        ">=1.4"    unknown;
        /// Records the overrides in the lockfile
        LocksOverrides             ran  no      yes                no      no        yes        ">=2.9";
        /// Passes though an override or a catalog differs, if no version does
        IdleSettingsPass           ran  yes     no                 yes     yes       "<1.4"     unknown;
        /// Passes though a linked sibling's version has left the range
        LeftSiblingPasses          ran  no      "<11.28 || >=12 <12.19" unknown no        no         unknown;
        /// Passes though an importer's version is outside its own specifier
        VersionOutsideRangePasses  ran  no      "<10.16"           no      unknown   unknown    unknown;
        /// Passes though an importer's version is not that of its catalog entry
        CatalogVersionDriftPasses  ran  unknown "<11.28 || >=12 <12.26" unknown unknown unknown unknown;
        /// Passes though an optional peer is locked at a version outside its range
        OptionalPeerMisfitPasses   ran  ">=11.11" yes              yes     yes       yes        yes;
        /// Passes though an override puts a member's dependency outside its range
        OverriddenMemberPasses     ran  ">=11.3" yes               yes     yes       yes        yes;
        /// Passes though the lockfile lacks a required peer of a package
        MissingPeerPasses          ran  no      unknown            yes     yes       ">=1.4"    no;
        /// Passes though a binary for another platform is not marked as optional
        ForeignBinaryPasses        ran  ">=11.12" unknown          unknown unknown   unknown    unknown;
        /// Passes though the lockfile has an entry that nothing depends on
        LeftoverEntryPasses        ran  yes     yes                yes     no        ">=1.4"    yes;
        /// Records `publishConfig.linkDirectory` in the lockfile
        LocksLinkDirectory         read no      "^11.26 || >=12.29" no     no        no         no;
        /// Records a checksum of the pnpmfile in the lockfile
        LocksPnpmfile              ran  no      ">=9"              no      no        no         no;
        /// Fails if the lockfile has another version of the manager than `packageManager`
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
        /// Leaves out an optional package whose hash is wrong, and passes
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
        /// Any .npmrc outranks its own file of settings
        NpmrcOutranksOwnFile       ran  no      no                 yes     no        "<1.4"     no;
        /// Takes no release that is less than a day old, unless told otherwise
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
        /// Fails the install over it
        FailsOnUnlistedScripts     read no      ">=11"             no      no        no         no;
        /// Has its own list of approved packages, until the project has one
        BuiltInApprovals           read no      no                 no      no        yes        no;
        /// Reads a member's approvals
        ApprovalsInMembers         read no      no                 no      no        yes        no;
        /// A list of approvals alone does not stop other scripts, but the strict setting does
        StrictNeedsNoList          read yes     no                 no      no        no         no;
        /// Fails on an unknown key in its own settings file; pnpm only if it is pinned
        RefusesUnknownSetting      read no      ">=12"             no      yes       no         no;
        /// Fails on an unknown value of `trustPolicy`
        RefusesUnknownChoice       read no      ">=12"             no      no        no         no;
    }
}
