//! What `directory!` gave last time. The compiler expands a macro anew after any edit to the crate,
//! and a macro reads a release unoptimised.
//!
//! An entry lies with the compiler's own incremental state, so a build without that writes nothing,
//! and `cargo clean` removes it. It holds a copy of each file that was read, and counts only while
//! those and the crate's dependencies are the same. A cache that cannot be used is passed over.

use std::fmt::Write as _;
use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use edifact_dirs::internal::Destination;

use crate::opened::stamp;

/// The text of a module, and the files that it came from.
type Module = (String, Vec<PathBuf>);

pub(crate) struct Cache {
    entry: PathBuf,
    /// The request, and the state of the dependencies. The generator is among those.
    maker: String,
}

impl Cache {
    /// The place for `request`, if the compiler has these arguments and builds incrementally.
    pub(crate) fn new(arguments: &[String], request: &str) -> Option<Self> {
        let values = |flag: &'static str| {
            arguments.windows(2).filter(move |pair| pair[0] == flag).map(|pair| pair[1].as_str())
        };
        let option = |name| values("-C").find_map(|option| option.strip_prefix(name));
        let folder = Path::new(option("incremental=")?).join("edifact-modules");
        let mut maker = request.to_owned();
        for (_, path) in values("--extern").filter_map(|library| library.split_once('=')) {
            write!(maker, "\n{path} {:?}", stamp(Path::new(path))?).ok()?;
        }
        let name =
            BuildHasherDefault::<DefaultHasher>::new().hash_one((option("metadata=")?, request));
        Some(Self { entry: folder.join(format!("{name:016x}")), maker })
    }

    /// The module that was kept, or else that of `generate`.
    pub(crate) fn get_or<E>(
        &self,
        generate: impl FnOnce() -> Result<Module, E>,
    ) -> Result<Module, E> {
        if let Some(module) = self.load() {
            return Ok(module);
        }
        let start = SystemTime::now();
        let module = generate()?;
        self.store(&module, start);
        Ok(module)
    }

    fn load(&self) -> Option<Module> {
        let entry = fs::read(&self.entry).ok()?;
        let names = entry.split(|byte| *byte == 0).take_while(|name| !name.is_empty());
        let files = names.map(|name| str::from_utf8(name).ok().map(PathBuf::from));
        let files: Vec<_> = files.collect::<Option<_>>()?;
        let text = entry.strip_prefix(self.head(&files)?.as_slice())?;
        Some((str::from_utf8(text).ok()?.to_owned(), files))
    }

    fn store(&self, (text, files): &Module, start: SystemTime) -> Option<()> {
        let head = self.head(files)?;
        // What was saved meanwhile may not be what the generator has read.
        let is_older = |file: &PathBuf| stamp(file).is_some_and(|(saved, _)| saved < start);
        files.iter().all(is_older).then_some(())?;
        fs::create_dir_all(self.entry.parent()?).ok()?;
        let mut entry = Destination::open(&self.entry).ok()?;
        entry.write_all(&head).and_then(|()| entry.write_all(text.as_bytes())).ok()?;
        entry.commit().ok()
    }

    /// The names of the files, then all that the module depends on. A folder has no such bytes.
    fn head(&self, files: &[PathBuf]) -> Option<Vec<u8>> {
        let mut head = Vec::new();
        for file in files {
            write!(head, "{}\0", file.to_str().filter(|_| file.is_file())?).ok()?;
        }
        write!(head, "\0{}\0", self.maker).ok()?;
        for file in files {
            let bytes = fs::read(file).ok()?;
            write!(head, "{}\0", bytes.len()).ok()?;
            head.extend_from_slice(&bytes);
        }
        Some(head)
    }
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::time::Duration;

    use tempfile::TempDir;

    use super::*;

    struct Build(TempDir);

    impl Build {
        fn new() -> Self {
            let build = Self(TempDir::new().unwrap());
            build.save("table.txt", "max 3", 1);
            build.save("runtime.rmeta", "library", 1);
            build
        }

        fn path(&self, name: &str) -> PathBuf {
            self.0.path().join(name)
        }

        fn save(&self, name: &str, text: &str, seconds: u64) {
            let mut file = File::create(self.path(name)).unwrap();
            file.write_all(text.as_bytes()).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
        }

        /// Expands `request`, for which the generator would read `input` and give `text`.
        fn expand(&self, request: &str, input: &str, text: &str) -> String {
            let state = format!("incremental={}", self.path("state").display());
            let runtime = format!("runtime={}", self.path("runtime.rmeta").display());
            let arguments = ["rustc", "-C", "metadata=1", "-C", &state, "--extern", &runtime];
            let cache = Cache::new(&arguments.map(str::to_owned), request).unwrap();
            let files = vec![self.path(input)];
            let module = cache.get_or(|| Ok::<_, ()>((text.to_owned(), files.clone()))).unwrap();
            assert_eq!(module.1, files);
            module.0
        }
    }

    #[test]
    fn a_module_is_kept_until_what_it_came_from_changes() {
        let build = Build::new();
        assert_eq!(build.expand("INVOIC", "table.txt", "first"), "first");
        assert_eq!(build.expand("ORDERS", "table.txt", "other"), "other");
        assert_eq!(build.expand("INVOIC", "table.txt", "second"), "first");
        build.save("table.txt", "max 5", 1);
        assert_eq!(build.expand("INVOIC", "table.txt", "third"), "third");
        build.save("runtime.rmeta", "library", 2);
        assert_eq!(build.expand("INVOIC", "table.txt", "fourth"), "fourth");
        assert_eq!(build.expand("INVOIC", "table.txt", "fifth"), "fourth");
    }

    #[test]
    fn nothing_is_kept_of_a_folder_or_of_a_file_that_was_saved_meanwhile() {
        let build = Build::new();
        build.save("table.txt", "max 3", u32::MAX.into());
        for input in ["", "table.txt"] {
            assert_eq!(build.expand("INVOIC", input, "first"), "first");
            assert_eq!(build.expand("INVOIC", input, "second"), "second");
        }
    }

    #[test]
    fn a_cache_that_cannot_be_written_is_passed_over() {
        let build = Build::new();
        build.save("state", "a file in place of the folder", 1);
        assert_eq!(build.expand("INVOIC", "table.txt", "first"), "first");
        assert_eq!(build.expand("INVOIC", "table.txt", "second"), "second");
    }

    #[test]
    fn a_build_that_is_not_incremental_has_no_cache() {
        assert!(Cache::new(&["rustc", "-C", "metadata=1"].map(str::to_owned), "INVOIC").is_none());
    }
}
