//! Standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use tempfile::TempPath;

use super::interrupt::Unfinished;

const OTHER_FORMATS: [&str; 23] = [
    "csv", "dot", "svg", "tsv", "tree", "graphml", "xml", "html", "pdf", "png", "jpg", "jpeg",
    "xls", "xlsx", "gz", "zip", "geojson", "nwk", "newick", "gml", "mtx", "shp", "gpkg",
];

type Sink = Box<dyn Write + Send>;

/// A buffered destination. A file that is dropped before [`finish`](Self::finish) leaves no trace.
pub(crate) struct Output {
    writer: BufWriter<Sink>,
    name: String,
    temporary: Option<Temporary>,
}

/// A temporary file beside its target.
struct Temporary {
    path: TempPath,
    target: PathBuf,
    _on_interrupt: Unfinished,
}

impl Output {
    /// `None` and `-` are standard output.
    pub(crate) fn create(path: Option<&Path>) -> io::Result<Self> {
        let (name, (sink, temporary)) = match path.filter(|path| path.as_os_str() != "-") {
            None => ("standard output".to_owned(), (Box::new(io::stdout()) as Sink, None)),
            Some(path) => {
                let name = path.display().to_string();
                let (file, temporary) = open(path).map_err(|error| explained(&name, &error))?;
                (name, (Box::new(file) as Sink, temporary))
            }
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, sink), name, temporary })
    }

    /// The format that a file's extension names. A file never gets content that belies its name.
    pub(crate) fn format_of<F: ValueEnum>(path: Option<&Path>, plain: F) -> Result<F, String> {
        let extension = path.and_then(Path::extension).unwrap_or_default().to_string_lossy();
        match F::from_str(&extension, true) {
            Ok(format) => Ok(format),
            Err(_) if !OTHER_FORMATS.contains(&&*extension.to_lowercase()) => Ok(plain),
            Err(_) => {
                let values = F::value_variants().iter().filter_map(F::to_possible_value);
                let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
                Err(format!(
                    "cannot write a .{extension} file; --output takes {}",
                    names.join(", ")
                ))
            }
        }
    }

    /// Flushes, and puts a file in its place.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary
            .path
            .persist(&temporary.target)
            .map_err(|failure| explained(&self.name, &failure.error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes).map_err(|error| explained(&self.name, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| explained(&self.name, &error))
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Temporary>)> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        // Opening it shows that we may write to it. A device or a pipe cannot be replaced.
        let file = File::options().append(true).open(path)?;
        if !existing.is_file() || path.starts_with("/dev/fd") || path == Path::new("/dev/stdout") {
            return Ok((file, None));
        }
    }
    // A link stays a link.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new()
        .prefix(".treesolve-")
        .make_in(folder, |path| File::create_new(path))?;
    let (file, path) = temporary.into_parts();
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions())?;
    }
    let _on_interrupt = Unfinished::new(&path);
    Ok((file, Some(Temporary { path, target, _on_interrupt })))
}

#[cold]
fn explained(name: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {name}: {error}"))
}
