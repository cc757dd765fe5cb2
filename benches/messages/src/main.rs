//! Puts one mistake at a time into real files, and counts how often the errors are as they should be.

mod languages;
mod mistakes;
mod toml;

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;
use languages::{Language, Sample};
use mistakes::Broken;

struct Measure<'a> {
    language: &'a Language,
    title: &'static str,
    mistake: fn(&Language, &Sample, &mut Rng) -> Option<Broken>,
    /// Takes the valid text, the broken one, and the messages of recovery.
    is_good: fn(&Language, &str, &Broken, &[String]) -> bool,
    /// In per cent.
    target: usize,
}

struct Options {
    /// How many broken texts each rate is measured on.
    trials: usize,
    /// How many bad cases of each measure to print.
    bad: usize,
    good: usize,
    /// Only the measures with this in their name are made.
    filter: String,
    seed: u64,
}

fn main() -> Result<()> {
    let options = options()?;
    let [sql, lua, toml] = [languages::sql()?, languages::lua()?, languages::toml()?];
    let misspelt = |language, target| Measure {
        language,
        title: "a keyword misspelt: one error, which names the keyword",
        mistake: mistakes::misspell_keyword,
        is_good: |_, _, broken, errors| matches!(errors, [only] if suggests(only, &broken.lost)),
        target,
    };
    let unclosed = |language, target| Measure {
        language,
        title: "the last closing bracket lost: both parsers name it",
        mistake: mistakes::lose_last_closer,
        is_good: names_the_closer,
        target,
    };
    let deleted = |language, target| Measure {
        language,
        title: "a token deleted: one error",
        mistake: mistakes::delete_token,
        is_good: |_, _, _, errors| errors.len() == 1,
        target,
    };
    let typo = Measure {
        language: &toml,
        title: "a typo: one error, and every other line is in the tree",
        mistake: mistakes::typo,
        is_good: |_, valid, broken, errors| errors.len() == 1 && toml::keeps_other_lines(valid, broken),
        target: 95,
    };
    let measures = [
        misspelt(&sql, 90),
        unclosed(&sql, 100),
        deleted(&sql, 95),
        misspelt(&lua, 90),
        unclosed(&lua, 99),
        deleted(&lua, 95),
        misspelt(&toml, 90),
        unclosed(&toml, 99),
        deleted(&toml, 95),
        typo,
    ];
    let mut missed = 0;
    for measure in measures.iter().filter(|measure| measure.name().contains(&options.filter)) {
        let good = measure.count_good(&options)?;
        let percent = 100.0 * good as f64 / options.trials as f64;
        println!("{percent:6.2}% (target {:3}%)  {}", measure.target, measure.name());
        missed += usize::from(100 * good < measure.target * options.trials);
    }
    ensure!(missed == 0, "{missed} of the targets were missed");
    Ok(())
}

fn options() -> Result<Options> {
    let mut options = Options { trials: 2000, bad: 0, good: 0, filter: String::new(), seed: 0 };
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut number = || -> Result<usize> { Ok(arguments.next().context("a number is missing")?.parse()?) };
        match argument.as_str() {
            "--trials" => options.trials = number()?,
            "--bad" => options.bad = number()?,
            "--good" => options.good = number()?,
            "--seed" => options.seed = number()? as u64,
            _ if argument.starts_with('-') => bail!("usage: run [--trials N] [--bad N] [--good N] [--seed N] [WORDS]"),
            _ => options.filter = argument,
        }
    }
    Ok(options)
}

fn suggests(message: &str, keyword: &str) -> bool {
    message.to_lowercase().contains(&format!("did you mean `{}`", keyword.to_lowercase()))
}

fn names_the_closer(language: &Language, _: &str, broken: &Broken, errors: &[String]) -> bool {
    // What was found does not count, and TOML's `]]` does.
    let names_it = |message: &String| {
        let quoted = format!("`{}", broken.lost);
        message.matches(&quoted).count() > message.matches(&format!("found {quoted}")).count()
    };
    (language.strict)(&broken.text).iter().all(names_it) && names_it(&errors[0])
}

impl Measure<'_> {
    fn name(&self) -> String {
        format!("{}, {}", self.language.name, self.title)
    }

    fn count_good(&self, options: &Options) -> Result<usize> {
        let language = self.language;
        let mut rng = Rng::with_seed(options.seed);
        let (mut good, mut bad) = (0, 0);
        for _ in 0..1000 * options.trials {
            let valid = rng.choice(&language.samples).context("there are no files")?;
            if !valid.is_valid(language) {
                continue;
            }
            let Some(broken) = (self.mistake)(language, valid, &mut rng) else { continue };
            let Some(strict) = (language.strict)(&broken.text) else { continue };
            let errors = (language.recover)(&broken.text);
            let is_good = (self.is_good)(language, &valid.text, &broken, &errors);
            let (count, shown) = if is_good { (&mut good, options.good) } else { (&mut bad, options.bad) };
            *count += 1;
            if *count <= shown {
                println!("{}\n  parse_x   {strict}", broken.describe());
                errors.iter().take(4).for_each(|error| println!("  recovery  {error}"));
            }
            if good + bad == options.trials {
                return Ok(good);
            }
        }
        bail!("too few texts could be broken for {}", self.name())
    }
}
