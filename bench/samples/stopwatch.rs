
/// Added to a scratch copy of the macro. When dropped, it logs how long it lived.
struct BenchStopwatch(std::time::Instant);

impl Drop for BenchStopwatch {
    fn drop(&mut self) {
        use std::io::Write;

        let nanoseconds = self.0.elapsed().as_nanos();
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/stopwatch.log");
        let log = std::fs::File::options().create(true).append(true).open(path);
        writeln!(log.unwrap(), "{nanoseconds}").unwrap();
    }
}
