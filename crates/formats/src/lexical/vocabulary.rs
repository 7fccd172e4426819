//! The words that students write around their answers, in the languages that courses are held in.
//! All are in lower case. One that ends in `-` stands for every word that starts so.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Sheet,
    Problem,
    Part,
    Answer,
    /// It makes an answer the last word, as in "final answer".
    Last,
    /// A name for the kind of thing that is handed in.
    Subject,
    /// What a list of rules or moves is called.
    Rules,
    /// It labels a line that is about the answer.
    Remark,
    /// It stands where an answer is still to come.
    Placeholder,
    Points,
    Start,
    Accept,
    Reject,
    State,
    Stack,
    Empty,
    Not,
    /// It speaks of the moves that are not listed.
    Otherwise,
    Is,
    /// Articles and the like, which say nothing in a label.
    Filler,
    /// Other words that are too short to be told from symbols by their letters.
    Short,
}

const WORDS: &[(Term, &str)] = &[
    (
        Term::Sheet,
        "homework hw sheet assignment pset worksheet lab week chapter tutorial quiz exam blatt \
        übungsblatt aufgabenblatt serie hausaufgabe huiswerk inlämning- devoir feuille td tp tarea \
        práctica hoja relación lista trabalho foglio compito дз домашн- лабораторн- 作业",
    ),
    (
        Term::Problem,
        "problem problems prob question questions exercise exercises ex exo task q p e no nr aufgabe \
        übung frage opgave opdracht oefening vraag uppgift övning fråga exercice problème ejercicio \
        problema pregunta exercício exercicio questão questao esercizio domanda quesito задача \
        задание упражнение вопрос 第 题 习题 问题 题目 练习 問 問題",
    ),
    (
        Term::Part,
        "part subproblem subtask teil teilaufgabe deel onderdeel del partie parte apartado inciso \
        item alínea punto часть пункт",
    ),
    (
        Term::Answer,
        "answer answers ans solution solutions sol soln reply response result antwort lösung loesung \
        ergebnis antwoord oplossing svar lösning réponse reponse résultat respuesta solución solucion \
        resultado resposta solução resolução risposta soluzione ответ решение 答 答案 解 解答",
    ),
    (
        Term::Last,
        "final finale finally endgültig- uiteindelijk- slutlig- итогов- окончательн- 最终",
    ),
    (
        Term::Subject,
        "grammar cfg regex regexp expression expr re dfa nfa pda tm automaton machine table diagram \
        grammatik ausdruck dea nea automat grammatica expressie uttryck grammaire gramática \
        gramatica expresión expressão espressione грамматика выражение 文法 表达式",
    ),
    (
        Term::Rules,
        "rule rules production- transition- regel regeln produktion- regels regler règle- regla- \
        produccion- regra- produç- regol- produzion- правил- 产生式",
    ),
    (
        Term::Remark,
        "example examples eg test tests note explanation derivation derivations deriving check proof \
        idea comment name hint sample reason justification beispiel ableitung beweis hinweis \
        voorbeeld exempel exemple ejemplo exemplo esempio пример вывод 例 例如",
    ),
    (
        Term::Placeholder,
        "todo tbd tba later skipped skip skipping omitted unanswered wip xxx später fehlt pendiente \
        pendente",
    ),
    (
        Term::Points,
        "point points pt pts marks punkt punkte punten poäng puntos pontos punti балл- 分",
    ),
    (
        Term::Start,
        "start- init- begin- anfang- inicial- inizial- inicio départ axiom- assioma начальн- \
        стартов- 初始 开始 起始 初态 開始",
    ),
    (
        Term::Accept,
        "accept- final finals finale finales finaux finali finais finalz- end ending endzust- \
        akzept- eind- slut- acept- aceit- accett- конечн- допуска- принима- заключительн- финальн- \
        接受 终止 终态 终结状态 结束 受理",
    ),
    (Term::Reject, "reject- dead trap sink verwerf- rechaz- rejei-"),
    (
        Term::State,
        "state states zustand zustände- toestand- tillstånd- état- etat- d'acceptation estado \
        estados stato stati состояни- symbol symbols variable nonterminal symbole símbolo simbolo \
        символ 状态 符号",
    ),
    (Term::Stack, "stack- keller- stapel- pile pila pilha стек- магазин- 栈"),
    (Term::Empty, "empty nothing leer leeg tom vide vací- vaci- vazi- vuot- пуст- 空"),
    (Term::Not, "not non no never except nicht kein- niet geen inte pas não не 不"),
    (Term::Otherwise, "otherwise other others remaining missing else sonst übrigen остальн- 其他"),
    (Term::Is, "is are be ist sind lautet zijn är est sont es son é são è sono 是 为"),
    (
        Term::Filler,
        "set of the my our only its menge der die das verzameling van de het mängd av ensemble des \
        le la les l conjunto el los o os dos insieme di degli il lo gli множество 集合 集",
    ),
    (
        Term::Short,
        "an as at by do if in it on or so to we and for has let all can use add bad mit zu im um \
        en et un du se si que con com em um и в на из по то",
    ),
];

/// The terms of each whole word, and of each beginning of words, as sets of bits.
static INDEX: LazyLock<[FxHashMap<&str, u32>; 2]> = LazyLock::new(|| {
    let mut index: [FxHashMap<&str, u32>; 2] = Default::default();
    for &(term, words) in WORDS {
        for word in words.split_whitespace() {
            let table = &mut index[usize::from(word.ends_with('-'))];
            *table.entry(word.trim_end_matches('-')).or_default() |= term.bit();
        }
    }
    index
});

/// No beginning of words is longer, in bytes.
const LONGEST_STEM: usize = 26;

/// Scripts that put no spaces between words.
pub fn is_ideographic(c: char) -> bool {
    ('\u{2e80}'..'\u{fb00}').contains(&c) && c.is_alphabetic()
}

fn terms_of(word: &str) -> u32 {
    let [whole, stems] = &*INDEX;
    let is_lower = word.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
    let word = if is_lower {
        Cow::from(word)
    } else {
        word[..word.floor_char_boundary(2 * LONGEST_STEM)].to_lowercase().into()
    };
    let beginnings =
        (3..=word.len().min(LONGEST_STEM)).filter_map(|end| stems.get(word.get(..end)?));
    beginnings.chain(whole.get(&word[..])).fold(0, |all, terms| all | terms)
}

impl Term {
    fn bit(self) -> u32 {
        1 << self as u32
    }

    /// Whether the word, in any letter case, is one of this term's.
    pub fn has(self, word: &str) -> bool {
        terms_of(word) & self.bit() != 0
    }

    pub fn any_has(terms: &[Self], word: &str) -> bool {
        let found = terms_of(word);
        terms.iter().any(|term| found & term.bit() != 0)
    }

    pub fn is_in(self, text: &str) -> bool {
        words(text).into_iter().any(|word| self.has(word))
    }
}

pub fn is_known(word: &str) -> bool {
    terms_of(word) != 0
}

/// The runs of letters. A run of ideographs is cut into the words that are known, and the rest.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = text.trim_start_matches(|c: char| !c.is_alphabetic());
    while !rest.is_empty() {
        let length = first_word(rest);
        words.push(&rest[..length]);
        rest = rest[length..].trim_start_matches(|c: char| !c.is_alphabetic());
    }
    words
}

/// The length of the word that the text starts with.
pub fn first_word(text: &str) -> usize {
    if !text.starts_with(is_ideographic) {
        return text.find(|c: char| !c.is_alphabetic() || is_ideographic(c)).unwrap_or(text.len());
    }
    let ends = text.char_indices().take(4).map(|(at, c)| at + c.len_utf8());
    ends.enumerate()
        .filter(|&(index, end)| index == 0 || is_known(&text[..end]))
        .last()
        .map_or(0, |(_, end)| end)
}
