//! Takes a number of rounds, a language, an entry point and files. Prints the nanoseconds of both sides, a round to a line.

use std::time::Duration;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [rounds, language, entry, paths @ ..] = &arguments[..] else { panic!("too few arguments") };
    let files: Vec<Vec<u8>> = paths.iter().map(|path| std::fs::read(path).expect(path)).collect();
    for _ in 0..rounds.parse::<usize>().expect("the rounds are a number") {
        let [today, released] = [today::time, released::time]
            .map(|time| files.iter().map(|file| time(language, entry, file)).sum::<Duration>().as_nanos());
        println!("{today} {released}");
    }
}
