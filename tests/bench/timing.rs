//! What a command costs.

use std::env;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub const AS_STARTER: &str = "--as-starter";

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

/// The commands take turns, so that a slow moment of the machine falls on all alike.
pub fn median_costs<const N: usize>(rounds: usize, mut commands: [Command; N]) -> [Cost; N] {
    let costs: Vec<[Cost; N]> = (0..rounds).map(|_| commands.each_mut().map(cost)).collect();
    std::array::from_fn(|n| Cost {
        seconds: quantile(0.5, costs.iter().map(|round| round[n].seconds)),
        bytes: quantile(0.5, costs.iter().map(|round| round[n].bytes)),
    })
}

/// Linux counts the memory of the program that starts a command towards that command's peak. So a
/// new, small process of the benchmark starts it.
fn cost(command: &mut Command) -> Cost {
    let mut starter = Command::new(env::current_exe().unwrap());
    let output =
        starter.arg(AS_STARTER).arg(command.get_program()).args(command.get_args()).output();
    let figures = String::from_utf8(output.unwrap().stdout).unwrap();
    let Some((seconds, bytes)) = figures.split_once(' ') else { panic!("{command:?} failed") };
    Cost { seconds: seconds.parse().unwrap(), bytes: bytes.parse().unwrap() }
}

/// Prints nothing if the command fails.
#[allow(clippy::zombie_processes, reason = "wait4 waits for it")]
pub fn print_cost(program: &str, arguments: &[String]) {
    let (mut command, started) = (Command::new(program), Instant::now());
    let child = command.args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let ended = child.unwrap().wait4().unwrap();
    let may_find_faults = arguments.iter().any(|word| word == "check" || word == "route");
    if ended.status.success() || may_find_faults && ended.status.code() == Some(1) {
        print!("{} {}", started.elapsed().as_secs_f64(), ended.rusage.maxrss);
    }
}

pub fn quantile(share: f64, values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share).round() as usize]
}

pub fn seconds_for(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}
