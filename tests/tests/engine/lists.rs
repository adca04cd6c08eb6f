//! Lists of patterns as suppliers, protocols and people write them.

use proxima_engine::input::{Kind, Pattern, PatternFormat, PatternList};
use proxima_engine::search::{Engine, Query, Searcher, Strand};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::common::{self, with};
use crate::testing;

/// Three primers, which the cases call `<A>`, `<B>` and `<C>`.
const PRIMERS: [(&str, &str); 3] =
    [("<A>", "GATTACAGGCTTAACG"), ("<B>", "TTGCCATGCAAGTCGA"), ("<C>", "CAGGTACCGTTAGGAC")];

fn spelled(text: &str) -> String {
    PRIMERS.iter().fold(text.to_owned(), |text, (short, bases)| text.replace(short, bases))
}

#[track_caller]
fn read_as(text: &str, format: PatternFormat) -> PatternList {
    PatternList::parse("f", &spelled(text), format).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[track_caller]
fn read(text: &str) -> PatternList {
    read_as(text, PatternFormat::Auto)
}

/// The patterns as `name=text`, with commas between them.
fn brief(list: &PatternList) -> String {
    Vec::from_iter(list.patterns.iter().map(|pattern| format!("{}={}", pattern.name, pattern.text))).join(", ")
}

fn notes(list: &PatternList) -> String {
    list.notes.iter().map(|note| format!("{note}\n")).collect()
}

fn refusal(text: &str) -> String {
    PatternList::parse("f", &spelled(text), PatternFormat::Auto).expect_err(text).to_string()
}

const OLIGOS: &[(&str, &str)] = &[
    ("/5Phos/<A>", "<A>"),
    ("/56-FAM/GATTACAGG/ZEN/CTTAACG/3IABkFQ/", "<A>"),
    ("5'-<A>-3'", "<A>"),
    ("5′ <A> 3′", "<A>"),
    ("5’–<A>–3’", "<A>"),
    ("5'<A>3'", "<A>"),
    ("5'- GAT TAC AGG CTT AAC G -3'", "<A>"),
    ("/5Phos/GAT TAC AGG CTT AAC G/3SpC3/", "<A>"),
    ("3'-GCAATTCGGACATTAG-5'", "<A>"),
    ("FAM-<A>-BHQ1", "<A>"),
    ("6-FAM-<A>-TAMRA", "<A>"),
    ("VIC-<A>-MGB-NFQ", "<A>"),
    ("5'-Cy5.5-<A>-BHQ-2-3'", "<A>"),
    ("5'-NewDye-<A>-3'", "<A>"),
    ("FAM-GATTACAGG-ZEN-CTTAACG-IBFQ", "<A>"),
    ("[HEX]<A>[BHQ2]", "<A>"),
    ("[AmC6]<A>[TAM]", "<A>"),
    ("(6FAM)<A>", "<A>"),
    ("G*A*T*TACAGGCTTAAC*G", "<A>"),
    ("+GAT+T+ACAGGCTTAACG", "<A>"),
    ("GAT[+T]{A}CAGGCTTAACG", "<A>"),
    ("GAT-TAC-AGG-CTT-AAC-G", "<A>"),
    ("GATTA/iMe-dC/AGGCT/iBiodT/AACG/3InvdT/", "<A>"),
    ("GA/ideoxyI/TACAGGCTTAACG", "GAITACAGGCTTAACG"),
    ("G(A/G)TTACAGG(C/G/T)TTAACG", "GRTTACAGGBTTAACG"),
    ("G[AG]TTACAGG[ACGT]TTAACG", "GRTTACAGGNTTAACG"),
    ("rGrArUrUrArCrArGrG", "GAUUACAGG"),
    ("mG*mA*TTACAGGCTTAACG", "<A>"),
];

#[test]
fn an_oligo_gives_its_bases_in_every_kind_of_list() {
    for (written, bases) in OLIGOS {
        let lists = [
            (format!("a,{written}\nb,<B>\n"), format!("a={bases}, b=<B>")),
            (format!("b\t<B>\na\t{written}\n"), format!("b=<B>, a={bases}")),
            (format!("p1;{written}\n"), format!("p1={bases}")),
            (format!("p1 {written}\np2 <B>\n"), format!("p1={bases}, p2=<B>")),
            (format!("my probe: {written}\n"), format!("my probe={bases}")),
            (format!("g,{written},<B>\n"), format!("g/1={bases}, g/2=<B>")),
            (format!(">a\n{written}\n>b\n<B>\n"), format!("a={bases}, b=<B>")),
            (format!("{written}\n<B>\n"), format!("{written}={bases}, <B>=<B>")),
        ];
        for (text, expected) in lists {
            let list = read(&text);
            assert_eq!(brief(&list), spelled(&expected), "{text:?}");
            assert_eq!(notes(&list).matches("only the bases of 1 oligo ").count(), 1, "{text:?}");
            assert!(!notes(&list).contains("not read"), "{text:?}");
        }
    }
}

#[test]
fn one_note_tells_what_was_left_out() {
    let list = read_as("a,/5Phos/<A>\nb,/5Phos/T(C/T)*<B>\nc,3'<C>5'\n", PatternFormat::Table);
    let expected = "f: only the bases of 3 oligos are searched for; left out: /5Phos/, *, 3', 5'; (C/T) is read as Y; \
        1 was written from 3′ to 5′ and turned round\n";
    assert_eq!(notes(&list), expected);
}

#[test]
fn tables_give_their_names_and_patterns() {
    let plain = [
        "a  <A>\nb  <B>\n",
        "a <A> 60.1 a good start\nb <B> 59 bad data\n",
        "a GAT TAC AGG CTT AAC G\nb <B>\n",
        "a: <A>\nb:<B>\n",
        "a = <A>\nb=<B>\n",
        "a\t<A>\nb <B>\n",
        "Name Sequence\na <A>\nb <B>\n",
        "| Primer | Sequence |\n|---|---|\n| a | <A> |\n| b | <B> |\n",
        "Order of 3 March,\n,\nName,Sequence\na,<A>\nName,Sequence\nb,<B>\n",
        "Well,Name,Sequence\nA1,a,<A>\nA2,b,<B>\n",
        "Name:,Ann\nPlate Name,Well Position,Sequence Name,Sequence\nP,C1,a,<A>\nP,C2,b,<B>\n",
        "#,Gene name,OligoName,Seq (5'-3')\n1,x,a,<A>\n2,x,b,<B>\n",
        "Sequence;Tm;primer_id\n<A>;60,1;a\n<B>;59,0;b\n",
        "Well,Gene,Sequence\nA1,a,<A>\nA2,b,<B>\n",
        "ID,Gene name,Sequence\na,x,<A>\nb,x,<B>\n",
        "A01,a,<A>\nB01,b,<B>\n",
        "Fwd name,Fwd seq,Rev name,Rev seq\na,<A>,b,<B>\n",
        "chr\t4\t20\ta\t1\t+\t<A>\nchr\t24\t40\tb\t1\t-\t<B>\n",
        "# scheme\nchr 4 20 a pool_1 + <A> pw=1\nchr 24 40 b pool_1 - <B>\n",
        "a,<A>,\"old stock\nb,<B>,new\n",
        "a,<A>,\"old stock\nb,<B>,\"new\"\n",
        "a,<A>,\"old stock\nb,<B>,rack 5\"\n",
        "\"a,<A>\nb,\"<B>\n",
    ];
    for text in plain {
        let list = read(text);
        assert_eq!(brief(&list).replace("GAT TAC AGG CTT AAC G", PRIMERS[0].1), spelled("a=<A>, b=<B>"), "{text:?}");
        assert!(notes(&list).starts_with("f: read as a table of 2 patterns"), "{text:?}");
        assert!(!notes(&list).contains("not read"), "{text:?}");
        assert_eq!(read_as(text, PatternFormat::Table).patterns, list.patterns, "{text:?}");
    }
    let others = [
        ("# name forward reverse\ng <A> <B>\nc <C>\n", "g/1=<A>, g/2=<B>, c=<C>"),
        ("16S forward <A>\n16S reverse <B>\n", "16S forward=<A>, 16S reverse=<B>"),
        ("ACTB <A>\nCAT <B>\n", "ACTB=<A>, CAT=<B>"),
        ("forward,<A>\nreverse,<B>\n", "forward=<A>, reverse=<B>"),
        ("EcoRI GAATTC\nHinfI GANTC\n", "EcoRI=GAATTC, HinfI=GANTC"),
        ("ACTINF,GAATTC\nMYCREV,GGATCC\n", "ACTINF=GAATTC, MYCREV=GGATCC"),
        ("Gene,Peptide\nGATA,SVEALLK\n", "GATA=SVEALLK"),
        ("name,pattern\noom,out of memory\n", "oom=out of memory"),
        ("name,site\nHinfI,gantc\n", "HinfI=gantc"),
        ("Name,Forward,Reverse\ng,<A>,NNRYNNSW\n", "g/1=<A>, g/2=NNRYNNSW"),
        ("a,GGIGCIACIGG\nb,GTGyCAGCmGCCGCGG\n", "a=GGIGCIACIGG, b=GTGyCAGCmGCCGCGG"),
        ("BC-GATTACAGG,GATTACAGG\n", "BC-GATTACAGG=GATTACAGG"),
        ("a,GATTACAGG-CTTAACG\n", "a=<A>"),
        ("Sequence\n<A>\n", "<A>=<A>"),
        ("a\tSVEALLK\nb\tWQPFMK\nc\tGATC\n", "a=SVEALLK, b=WQPFMK, c=GATC"),
        ("PEPTIDE,PROTEIN\nSIINFEKL,ovalbumin\n", "ovalbumin=SIINFEKL"),
        ("Name,Peptide\na,svealk\n", "a=svealk"),
        ("a MSVEALLKEEW\nb WQPFMK\n", "a=MSVEALLKEEW, b=WQPFMK"),
        ("My primers\n\n>a\n<A>\n>b\n<B>\n", "a=<A>, b=<B>"),
    ];
    for (text, expected) in others {
        assert_eq!(brief(&read(text)), spelled(expected), "{text:?}");
    }
}

#[test]
fn the_patterns_of_one_row_know_of_each_other() {
    let list = read("Name,F,R\ng,/5Phos/GATTACAGG,TTGCCATGC\nc,<C>\n,<A>,<B>\n");
    let rows =
        list.patterns.iter().map(|it| it.shared_row().map(|row| (row.line, row.name.as_deref(), row.index, row.count)));
    let expected =
        [Some((2, Some("g"), 0, 2)), Some((2, Some("g"), 1, 2)), None, Some((4, None, 0, 2)), Some((4, None, 1, 2))];
    assert_eq!(Vec::from_iter(rows), expected);
    assert_eq!(list.patterns[..2], [Pattern::new("g/1", "GATTACAGG"), Pattern::new("g/2", "TTGCCATGC")]);
}

#[test]
fn lines_stay_lines() {
    let texts = [
        "error, bad status\nwarning, bad data\n",
        "INFO, attaching\nWARN, STARTING\n",
        "state,FAILED\nlevel,WARNING\n",
        "received SIGTERM\nconnect: EACCES\n",
        "bad sequence\nunknown name\n",
        ">>> Traceback\nconnection lost\n",
        ">> make\nERROR\n",
        "connection lost\ngot <A>\n",
        "GATT ACAG GCTT AACG\nCG GAATTC <A>\n",
        "my primers\nGAT TAC AGG CTT\nTTG CCA TGC AAG\n",
        "MKVLEAWQPF SVEALLKEEW\n",
        "GATTACAG+GCTTAACG\n<A>-1\nGAT--TACAGG\n",
        "[INFO] <A>\n/var/log/syslog\n",
    ];
    for text in texts {
        assert_eq!(read(text).patterns, Vec::from_iter(spelled(text).lines().map(Pattern::unnamed)), "{text:?}");
    }
    assert_eq!(brief(&read(">a\nGATTACA-GGCT\n>b\nGATTACAGG*\n")), "a=GATTACA-GGCT, b=GATTACAGG*");
}

#[test]
fn a_guess_gets_a_note_and_a_plain_list_none() {
    let guesses = [
        ("Title\nName,Sequence\na,<A>\n", "a table of 1 pattern, from line 3 on; the pattern format `lines`"),
        (">full\ndisk is full\n", "FASTA with 1 pattern; the pattern format `lines`"),
        (">>> Traceback\nlost\n", "2 patterns, one a line, though it starts like FASTA; the pattern format `fasta`"),
        (
            "lost\ngot <A>\n",
            "2 patterns, one a line, though line 2 could be a row of cells; the pattern format `table`",
        ),
        ("a SVEALLK\n", "1 pattern, one a line, though line 1 could be"),
    ];
    for (text, note) in guesses {
        assert!(notes(&read(text)).contains(note), "{text:?}: {}", notes(&read(text)));
    }
    for text in ["<A>\n<B>\n", ">a\n<A>\n", "disk full\nout of memory, again\n"] {
        assert_eq!(notes(&read(text)), "", "{text:?}");
    }
}

#[test]
fn what_is_not_read_is_named_by_its_line() {
    let texts = [
        "a,<A>\ng,<B>?,<C>\n",
        "a,<A>\nb,<B>,GAATTC\n",
        "a,<A>\nb,<B>,replaces <C>\n",
        "a,<A>\n#2,<B>\n",
        "<A>\n# <B>\n",
        "Name,Sequence\na,pending\nb,<B>\n",
        "My primers\nold: <A>\n>b\n<B>\n",
    ];
    for text in texts {
        assert!(notes(&read(text)).contains("f: line 2: something that may be a sequence"), "{text:?}");
    }
    assert!(notes(&read("a,<A>\nb,<B>,\"old\nc,<C>\n")).contains("f: line 2: a quote is never closed"));
    for text in ["a,<A>,\"two\nlines\"\nb,<B>?\n", "a <A>\nb <B>\nc pending\n", "a\tSVEALLK\nb\tWQPFMK\nc\tMK?V\n"] {
        assert!(refusal(text).starts_with("f: line 3: this row"), "{text:?}");
    }
    assert!(refusal("Name,Sequence,Tm\na,,60\nb,,59\n").contains("holds no pattern"));
    for text in ["Name\tSequence\n", "Order 7\nWell,Name,Sequence\n,,\n", "name sequence\n", "Name, Forward, Reverse\n"]
    {
        assert!(refusal(text).contains("headings but no rows; the pattern format `lines`"), "{text:?}");
    }
}

#[test]
fn a_given_format_is_followed_without_a_note() {
    let cases = [
        ("id,<A> \n\n>x\n", PatternFormat::Lines, "id,<A> =id,<A> , >x=>x"),
        ("> make\nall done\n", PatternFormat::Fasta, "make=all done"),
        ("GATTACAGG\nCTTAACG\n", PatternFormat::Fasta, "1=<A>"),
        (
            "full\tdisk is full\noom\tno memory, again\n",
            PatternFormat::Table,
            "full=disk is full, oom=no memory, again",
        ),
        ("a SVEALLK\n", PatternFormat::Table, "a=SVEALLK"),
        ("A <A>\n", PatternFormat::Table, "A=<A>"),
        ("<A>\n", PatternFormat::Table, "<A>=<A>"),
    ];
    for (text, format, expected) in cases {
        let list = read_as(text, format);
        assert_eq!((brief(&list), notes(&list), list.format), (spelled(expected), String::new(), format), "{text:?}");
    }
}

#[test]
fn no_primer_is_lost_in_silence_whatever_surrounds_it() {
    let pieces = [
        ",", ",", "\t", ";", " ", " ", ": ", "|", "\n", "\n", "\n", "\"", "#", ">", "a", "B", "Name", "Sequence", "5'",
        "3′", "-", "/", "/5Phos/", "[", "]", "(", ")", "*", "é", "SVEALLK", "7",
    ];
    let mut rng = testing::rng(1);
    for _ in 0..20_000 {
        let (mut text, mut planted) = (String::new(), Vec::new());
        for _ in 0..rng.random_range(1..16) {
            if rng.random_bool(0.2) {
                let primer = String::from_utf8(testing::random(&mut rng, b"ACGT", 16)).unwrap();
                text += &primer;
                planted.push(primer);
            } else {
                text += pieces.choose(&mut rng).unwrap();
            }
        }
        let Ok(list) = PatternList::parse("f", &text, PatternFormat::Auto) else { continue };
        for primer in planted {
            let reversed: String = primer.chars().rev().collect();
            let is_read = list.patterns.iter().any(|it| it.text.contains(&primer) || it.text.contains(&reversed));
            let is_in_header = text.lines().any(|line| line.trim_start().starts_with('>') && line.contains(&primer));
            let is_named = list.patterns.iter().any(|it| it.name.contains(&primer));
            assert!(is_read || is_in_header || is_named || notes(&list).contains("not read"), "{text:?}: {primer}");
        }
    }
}

#[test]
fn both_engines_find_the_primers_of_a_list() {
    let genome = common::fasta(&[spelled("CCCC<A>CCCCTCGACTTGCATGGCAACCCC")]);
    let lists = [
        ("g,/5Phos/GATTACAGG,TTGCCATGC\n", ["g/1 +", "g/2 -"]),
        ("r0\t4\t20\tx_LEFT\t1\t+\t<A>\nr0\t24\t40\tx_RIGHT\t1\t-\t<B>\n", ["x_LEFT +", "x_RIGHT -"]),
    ];
    for engine in [Engine::Classical, Engine::Quantum] {
        for (text, expected) in lists {
            let patterns = read(text).patterns;
            let query = with!(Query::default(), patterns = patterns.clone(), engine = engine, error = 1e-9);
            let (hits, _) = common::hits(&Searcher::new(query).unwrap(), &genome, 1);
            let found = hits.iter().map(|hit| format!("{} {}", patterns[hit.pattern].name, hit.strand));
            assert_eq!(Vec::from_iter(found), expected, "{engine}");
        }
    }
}

#[test]
fn a_typed_oligo_is_explained() {
    let searcher = |text: &str| Searcher::new(Query::new(spelled(text), 0)).unwrap();
    let marked = searcher("5'-/5Phos/<A>-3'");
    assert_eq!(marked.pattern(Kind::Sequence, 0, Strand::Forward).to_string(), spelled("<A>"));
    assert_eq!(
        marked.notes(Kind::Sequence),
        ["only the bases of 1 oligo are searched for; left out: 5', -, /5Phos/, 3'"]
    );
    assert!(marked.notes(Kind::Text).is_empty());
    assert!(searcher("FAM-<A>-TAMRA").notes(Kind::Sequence)[0].contains("'-', which was searched for as a letter"));
    assert!(searcher("GAITACA").notes(Kind::Sequence)[0].contains("inosine"));
}
