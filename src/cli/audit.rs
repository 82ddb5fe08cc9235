//! `rangelint audit`

use super::debug::READING;
use super::{Console, Failure, Status, judging, online, output, selection, until_exit};
use crate::audit::{AuditFormat, Filter, Inventory};
use crate::config::{FieldGlob, Glob};
use crate::lint::Session;
use crate::phrase::counted;
use crate::report::NotQueried;
use crate::resolve::Exposure;
use crate::syntax::printable;

const KINDS: [&str; 17] = [
    "version",
    "range",
    "tag",
    "alias",
    "git",
    "url",
    "directory",
    "tarball",
    "workspace",
    "catalog",
    "jsr",
    "patch",
    "link",
    "portal",
    "other-protocol",
    "invalid",
    "directive",
];

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Output format [default: terminal]
    #[arg(long)]
    format: Option<AuditFormat>,
    #[command(flatten)]
    output: output::Args,
    /// Show only dependencies whose name or alias target matches
    #[arg(long, short, value_name = "GLOB")]
    dependency: Option<Vec<Glob>>,
    /// Show only packages whose name or folder matches
    #[arg(long, short, value_name = "GLOB")]
    package: Option<Vec<Glob>>,
    /// Show only this field, such as devDependencies
    #[arg(long, value_name = "GLOB")]
    field: Option<Vec<FieldGlob>>,
    /// Show only this kind of specifier
    #[arg(long, value_parser = KINDS)]
    kind: Option<Vec<String>>,
    /// Show only dependencies with this exposure
    #[arg(long, value_parser = Exposure::ALL.map(Exposure::name))]
    exposure: Option<Vec<String>>,
    #[command(flatten)]
    online: online::Args,
    #[command(flatten)]
    selection: selection::Args,
    #[command(flatten)]
    judging: judging::Args,
}

pub fn run(args: Args, console: Console) -> Result<Status, Failure> {
    let files = selection::files()?;
    let mut plan = args.judging.applied_to(args.selection.plan(&files)?, &files);
    plan.online = args.online.open(&files, true);
    online::note_skipped_rules(&plan, console);
    let session = until_exit(console.timed(READING, || Session::load(&files, &plan))?);
    console.describe_session(session);
    args.output.refuse_an_input(&files, session)?;
    let outcome = until_exit(session.lint());
    let filter = Filter {
        dependencies: args.dependency.map(Into::into),
        packages: args.package.map(Into::into),
        fields: args.field,
        kinds: args.kind,
        exposures: args.exposure,
    };
    let inventory = until_exit(Inventory {
        unasked: NotQueried::list(&online::remarks(plan.online.as_ref())),
        ..Inventory::new(&files, session, outcome, &filter)
    });
    console.print_to(args.output.file(), |out, palette| {
        args.format.unwrap_or(AuditFormat::Terminal).write(inventory, palette, out)
    })?;
    if let Some(path) = args.output.file() {
        let rows = counted(inventory.rows.len(), "dependency");
        let packages = counted(inventory.packages, "package");
        let summary = format!("Wrote {rows} of {packages} to {}.", path.display());
        console.print(|out, _| out.line(printable(&summary)))?;
    }
    if args.format.is_none() {
        args.output.hint_at_format::<AuditFormat>(console);
    }
    Ok(online::conclude(plan.online.as_ref(), Status::Clean, console))
}
