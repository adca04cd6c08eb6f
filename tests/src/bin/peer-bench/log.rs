//! A made-up log of many services, in which two messages are now and then misspelt.

use std::fmt::Write;

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

pub const SHORT: &str = "connection timed out";
pub const LONG: &str = "failed to acquire the write lock on the replication journals";

/// Each capital after `%` stands for a random field.
const TEMPLATES: [&str; 16] = [
    "%I - - [%T] \"GET /%W/%W/%N HTTP/1.1\" 200 %N \"https://%W.example.com/%W\" \"Mozilla/5.0 (X11; Linux x86_64)\"",
    "%I - %W [%T] \"POST /api/v2/%W?%W=%H HTTP/2\" 201 %N \"-\" \"curl/8.5.0\"",
    "%T %W-%N sshd[%N]: Accepted publickey for %W from %I port %N ssh2: ED25519 SHA256:%H%H",
    "%T %W-%N kernel: [%N.%N] TCP: request_sock_TCP: possible SYN flooding on port %N, sending cookies",
    "%T %W-%N systemd[1]: Started %W-%W.service - %W %W daemon.",
    "{\"time\":\"%T\",\"level\":\"info\",\"service\":\"%W\",\"trace\":\"%H%H\",\"msg\":\"%W %W done\",\"ms\":%N}",
    "{\"time\":\"%T\",\"level\":\"warn\",\"service\":\"%W\",\"msg\":\"retrying %W after the connection was reset\"}",
    "%T INFO  [pool-%N-thread-%N] org.example.%W.%W.Handler - connection opened to %I in %N ms",
    "%T DEBUG [%W-worker] org.example.%W.Cache - evicted %N entries, %N remain",
    "%T WARN  [%W-worker] org.example.%W.Store - waited %N ms to acquire the read lock on the %W table",
    "    at org.example.%W.%W.Dispatcher.%W(Dispatcher.java:%N)",
    "%T postgres[%N]: LOG: duration: %N.%N ms statement: SELECT %W, %W FROM %W WHERE id = %N",
    "%T postfix/smtp[%N]: %H: to=<%W@%W.example.org>, relay=%I:25, delay=%N, status=sent",
    "%T kubelet[%N]: pod \"%W/%W-%H\" failed its readiness probe: request timed out after %N ms",
    "%T cron[%N]: (%W) CMD (/usr/local/bin/%W --%W >/dev/null 2>&1)",
    "%T haproxy[%N]: %I:%N %W~ %W/%W%N %N/%N/%N 200 - - ---- connection closed",
];

const WORDS: &str = "account archive audit backup billing broker cache cart catalog checkout cluster config customer \
    deploy export feed gateway image import index inventory invoice journal ledger login mailer metrics monitor notify \
    order payment profile proxy queue refund replica report router schedule search session shard storage stream sync \
    ticket token upload user vault webhook";

const PLACES: [&str; 4] = ["Zürich", "São Paulo", "東京", "Київ"];

pub fn generate(rng: &mut ChaCha8Rng, bytes: usize) -> String {
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let (mut log, mut millisecond) = (String::with_capacity(bytes + 1000), 0);
    while log.len() < bytes {
        millisecond += rng.random_range(0..150);
        let template = match rng.random_range(0..10_000) {
            0..10 => &format!("%T ERROR [%W-worker] upstream %I: {} after %N ms", misspelt(rng, SHORT, 3)),
            10..15 => &format!("%T ERROR [%W-worker] shard %N {} of node %H", misspelt(rng, LONG, 8)),
            15..17 => &format!("%T INFO  [login] user %W signed in from {}", PLACES[millisecond % PLACES.len()]),
            _ => TEMPLATES[rng.random_range(0..TEMPLATES.len())],
        };
        let mut pieces = template.split('%');
        log.extend(pieces.next());
        for (field, rest) in pieces.map(|piece| piece.split_at(1)) {
            let (second, number) = (millisecond / 1000, rng.random::<u32>());
            let _ = match (field, number.to_le_bytes()) {
                ("T", _) => write!(
                    log,
                    "2025-03-14T{:02}:{:02}:{:02}.{:03}Z",
                    second / 3600 % 24,
                    second / 60 % 60,
                    second % 60,
                    millisecond % 1000
                ),
                ("I", [a, b, c, _]) => write!(log, "10.{a}.{b}.{c}"),
                ("H", _) => write!(log, "{number:08x}"),
                ("N", _) => write!(log, "{}", number >> (16 + number % 12)),
                _ => log.write_str(words[number as usize % words.len()]),
            };
            log.push_str(rest);
        }
        log.push('\n');
    }
    log
}

fn misspelt(rng: &mut ChaCha8Rng, message: &str, most: usize) -> String {
    let mut message = message.to_owned();
    for _ in 0..rng.random_range(0..=most) {
        let (at, letter) = (rng.random_range(0..message.len()), rng.random_range('a'..='z').to_string());
        let (removed, added) = [(1, 1), (1, 0), (0, 1)][rng.random_range(0..3)];
        message.replace_range(at..at + removed, &letter[..added]);
    }
    message
}
