//! Every kind of mistake that the compiler itself reports.

use super::{DiagnosticCode, Severity};

macro_rules! codes {
    ($($(#[doc = $doc:literal])+ $severity:ident $constant:ident = $name:literal;)*) => {
        $($(#[doc = $doc])+
        pub(crate) static $constant: DiagnosticCode = DiagnosticCode {
            name: $name,
            severity: Severity::$severity,
            documentation: &[$($doc),+],
        };)*

        pub(crate) static ALL: &[&DiagnosticCode] = &[$(&$constant),*];
    };
}

codes! {
    /// A character that means nothing in a script stands outside quotes and comments.
    ///
    /// # Bad
    /// ```mwscript
    /// Lock 50 # tight
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Lock 50 ; tight
    /// ```
    Error UNEXPECTED_CHARACTER = "unexpected-character";
    /// MWScript has no `and`, `or`, `not`, remainder or power.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( Day == 1 && Month == 0 )
    ///     Enable
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( Day == 1 )
    ///     if ( Month == 0 )
    ///         Enable
    ///     endif
    /// endif
    /// ```
    Error UNSUPPORTED_OPERATOR = "unsupported-operator";
    /// Quoted text is not closed on its line. A lone quote at the end of a line is this error too, if it joins the
    /// next line to its statement and that cannot be read.
    ///
    /// # Bad
    /// ```mwscript
    /// AddTopic "tides
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// AddTopic "tides"
    /// ```
    Error UNCLOSED_QUOTE = "unclosed-quote";
    /// Letters follow a number's decimal point. There are no exponents or suffixes.
    ///
    /// # Bad
    /// ```mwscript
    /// SetScale 1.5f
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// SetScale 1.5
    /// ```
    Error MALFORMED_NUMBER = "malformed-number";
    /// A script does not start with `Begin` and a name.
    Error MISSING_BEGIN = "missing-begin";
    /// A script does not finish with `End`.
    Error MISSING_END = "missing-end";
    /// An `if` has no `endif`, or a `while` no `endwhile`.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( OnActivate )
    ///     Activate
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( OnActivate )
    ///     Activate
    /// endif
    /// ```
    Error UNCLOSED_BLOCK = "unclosed-block";
    /// A keyword continues or closes a block that is not open.
    Error MISPLACED_KEYWORD = "misplaced-keyword";
    /// A line stops, or goes on with something else, where a value must come.
    Error MISSING_VALUE = "missing-value";
    /// A line stops, or goes on with something else, where a name must come.
    Error MISSING_NAME = "missing-name";
    /// An assignment is not written `set name to value`.
    ///
    /// # Bad
    /// ```mwscript
    /// GameHour = 6
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// set GameHour to 6
    /// ```
    Error MALFORMED_SET = "malformed-set";
    /// A parenthesis has no partner.
    Error UNBALANCED_PARENTHESIS = "unbalanced-parenthesis";
    /// Something follows a complete statement on its line.
    Error UNEXPECTED_TEXT = "unexpected-text";
    /// A line starts with a word that is no keyword and no function.
    ///
    /// # Bad
    /// ```mwscript
    /// Dissable
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Disable
    /// ```
    Error UNKNOWN_FUNCTION = "unknown-function";
    /// A call or a message lacks an argument, or has one of the wrong kind.
    ///
    /// # Bad
    /// ```mwscript
    /// AddItem "oar"
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// AddItem "oar" 1
    /// ```
    Error WRONG_ARGUMENTS = "wrong-arguments";
    /// No object or script has the id before a `->` or a `.`.
    Error UNKNOWN_ID = "unknown-id";
    /// The script that `id.name` refers to has no such local.
    Error UNKNOWN_MEMBER = "unknown-member";
    /// An object's or a script's id is used as if it were a number.
    Error ID_AS_VALUE = "id-as-value";
    /// A variable has the name of an object or a script. In a value, and after `set`, the name then means the
    /// variable, so neither `->` nor `.` can follow it.
    ///
    /// # Bad
    /// ```mwscript
    /// short player
    /// set player to player->GetLevel
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// short level
    /// set level to player->GetLevel
    /// ```
    Error HIDDEN_ID = "hidden-id";
    /// A dialogue result declares a local. It can only use those of the speaker's script.
    Error DECLARATION_IN_RESULT = "declaration-in-result";
    /// A file of function and global declarations cannot be read.
    Error MALFORMED_DECLARATION = "malformed-declaration";
    /// An `import` names no file and no built-in module, or imports form a cycle.
    Error FAILED_IMPORT = "failed-import";
    /// In the dialect, a name is not declared, is declared twice, or is used as what it is not.
    Error MISUSED_NAME = "misused-name";
    /// In the dialect, a value is not of the type that is needed, or is not constant where it must be.
    Error WRONG_TYPE = "wrong-type";
    /// A constant index is below 0, or not less than the array's length. Counting starts at 0.
    Error INDEX_OUT_OF_RANGE = "index-out-of-range";
    /// The cases of a `match` leave out a value of its enum, take a value twice, or have a range that takes none.
    Error MISMATCHED_CASES = "mismatched-cases";
    /// A function calls itself, at once or through others. Functions are inlined, so that would never end.
    Error RECURSION = "recursion";
    /// A function with a result can end without one, or a `return` does not fit its function.
    Error WRONG_RETURN = "wrong-return";
    /// The chosen target cannot express a part of the script.
    Error UNSUPPORTED_BY_TARGET = "unsupported-by-target";
    /// A line of a listing for `scrib asm` cannot be read.
    Error MALFORMED_LISTING = "malformed-listing";
    /// A line of a test file or of the console cannot be read or carried out.
    Error FAILED_STEP = "failed-step";
    /// What a test expects did not happen, or a script faulted while it ran.
    Error TEST_FAILED = "test-failed";
    /// A script is larger or deeper than the compiler accepts.
    Error LIMIT_EXCEEDED = "limit-exceeded";

    /// A comparison is misspelt. Its first marks decide its meaning, so `=>` is `==` and `<>` is `<`.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( GameHour => 20 )
    ///     Disable
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( GameHour >= 20 )
    ///     Disable
    /// endif
    /// ```
    Warning ODD_OPERATOR = "odd-operator";
    /// Marks at the start or the end of a line are skipped. A lone quote also takes its line break along and ends
    /// whatever was being read, so it can swallow the next line, a block, or the rest of the script.
    ///
    /// # Bad
    /// ```mwscript
    /// // Disable
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// ; Disable
    /// ```
    Warning STRAY_MARKS = "stray-marks";
    /// A message's text runs over a line break, which often means that a quote is missing.
    ///
    /// # Bad
    /// ```mwscript
    /// MessageBox "Low tide.
    /// Wait."
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// MessageBox "Low tide. Wait."
    /// ```
    Warning MULTILINE_TEXT = "multiline-text";
    /// A surplus `endif`, `else` or `Begin` is skipped, and an `elseif` with no `if` acts as `if`.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( Day == 1 )
    ///     Enable
    /// endif
    /// else
    ///     Disable
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( Day == 1 )
    ///     Enable
    /// else
    ///     Disable
    /// endif
    /// ```
    Warning STRAY_KEYWORD = "stray-keyword";
    /// Text after `else`, a declaration or a script's name has no effect. `else if` is a plain `else`.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( Day == 1 )
    ///     Enable
    /// else if ( Day == 2 )
    ///     Disable
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( Day == 1 )
    ///     Enable
    /// elseif ( Day == 2 )
    ///     Disable
    /// endif
    /// ```
    Warning IGNORED_TEXT = "ignored-text";
    /// A call has more on its line than the function uses.
    ///
    /// # Bad
    /// ```mwscript
    /// SetPos z GameHour + 100
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// SetPos z ( GameHour + 100 )
    /// ```
    Warning IGNORED_ARGUMENT = "ignored-argument";
    /// `id->` stands before something that takes no reference, and is dropped.
    ///
    /// # Bad
    /// ```mwscript
    /// player->FadeOut 1
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// FadeOut 1
    /// ```
    Warning STRAY_REFERENCE = "stray-reference";
    /// A message box shows ten buttons at most.
    Warning TOO_MANY_BUTTONS = "too-many-buttons";
    /// The name after `End` is not the one after `Begin`.
    Warning END_NAME_MISMATCH = "end-name-mismatch";
    /// A local is declared twice. The first declaration counts.
    Warning DUPLICATE_LOCAL = "duplicate-local";
    /// A local has the name of a function, which expressions can then no longer call.
    ///
    /// # Bad
    /// ```mwscript
    /// short random
    /// set random to Random
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// short roll
    /// set roll to Random 6
    /// ```
    Warning HIDDEN_FUNCTION = "hidden-function";
    /// A name is no variable. It reads as 0 or as its leading digits, and a `set` on it does nothing.
    ///
    /// # Bad
    /// ```mwscript
    /// float timer
    /// set timre to timer + GetSecondsPassed
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// float timer
    /// set timer to timer + GetSecondsPassed
    /// ```
    Warning UNKNOWN_NAME = "unknown-name";
    /// A number in quotes, or among a message's values, is read as a name and so as a float.
    ///
    /// # Bad
    /// ```mwscript
    /// SetScale "1.5"
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// SetScale 1.5
    /// ```
    Warning QUOTED_NUMBER = "quoted-number";
    /// A number stands where a text or a variable's name is expected, and is taken for one.
    ///
    /// # Bad
    /// ```mwscript
    /// Choice "Yes" 1 2 2
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Choice "Yes" 1 "No" 2
    /// ```
    Warning NUMBER_AS_NAME = "number-as-name";
    /// A keyword in quotes keeps its quotes when it follows a number, so the player sees them. A keyword or
    /// a function in quotes also keeps them when it is declared as a local.
    ///
    /// # Bad
    /// ```mwscript
    /// Choice "Stay" 1 "Return" 2
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Choice "Stay" 1 Return 2
    /// ```
    Warning QUOTED_KEYWORD = "quoted-keyword";
    /// A curly quote, a no-break space or the like stands outside quotes. The game takes it for a letter, so it
    /// becomes a part of the name beside it. This is an error if the line cannot be read that way.
    ///
    /// # Bad
    /// ```mwscript
    /// PlaySound “bell”
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// PlaySound "bell"
    /// ```
    Warning PASTED_CHARACTER = "pasted-character";
    /// A script uses a script extender (MWSE, MGE or MGE XE), which OpenMW does not support. This is reported once a
    /// script, and as an error if any such line cannot be read.
    Warning SCRIPT_EXTENDER = "script-extender";
    /// In the dialect, a value goes where only a part of it fits: a float into an integer, or a long into a short.
    /// Write `long(x)` or `short(x)` if that is meant.
    Warning NARROWING = "narrowing";
    /// A line of dialogue is for a speaker that no loaded file has, or that is no NPC or creature, so its result never
    /// runs. This needs a closed world: all masters found, or `--closed-world`.
    Warning UNKNOWN_SPEAKER = "unknown-speaker";
    /// A journal entry has a result, which OpenMW never runs. Comments there are not reported.
    Warning JOURNAL_RESULT = "journal-result";
    /// A script's stored bytecode is not what its text compiles to. OpenMW runs the text and the original engine runs
    /// the bytecode, so they behave differently. `scrib recompile` makes the bytecode anew.
    Warning STALE_BYTECODE = "stale-bytecode";
    /// A script's stored bytecode is cut short, or holds a name that its compiler did not resolve. Only the original
    /// engine runs it. `scrib recompile` makes it anew.
    Warning BROKEN_BYTECODE = "broken-bytecode";
    /// A script in a plugin has no bytecode, so the original engine has nothing to run. This is reported only with
    /// `--engine original`. `scrib recompile` makes the bytecode.
    Warning MISSING_BYTECODE = "missing-bytecode";
    /// A script has so many diagnostics that the rest are left out.
    Warning TOO_MANY_DIAGNOSTICS = "too-many-diagnostics";
}
