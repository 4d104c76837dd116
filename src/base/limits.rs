//! The bounds that keep a stranger's file from exhausting time, memory or the call stack.

// Files and plugins

/// Any file that is read whole. The largest masters have a few hundred megabytes.
pub(crate) const FILE_BYTES: usize = 1 << 30;

/// The header of a plugin that is kept as JSON. Only so much is read to learn its masters, of which 255 take 20 KB.
pub(crate) const JSON_HEADER_BYTES: usize = 256 << 10;

/// The id of a topic, which is repeated in the name of each of its results. Real ones have fewer than 100.
pub(crate) const TOPIC_BYTES: usize = 512;

/// A master of a master of a master. The original engine loads 255 plugins in all.
pub(crate) const MASTER_DEPTH: usize = 255;

/// The files that one `openmw.cfg` leads to, itself included. A profile of a profile makes four.
pub(crate) const CONFIG_FILES: usize = 256;

// Any script

/// One script's text. The largest real script seen has 438 KB, and offsets must fit in 32 bits.
pub(crate) const SOURCE_BYTES: usize = 16 << 20;

/// Blocks inside blocks. Every pass recurses this deep, and must fit a thread's stack of 2 MB.
pub(crate) const BLOCK_DEPTH: usize = 200;

/// Parentheses and calls inside one another. Every pass recurses this deep too.
pub(crate) const EXPRESSION_DEPTH: usize = 100;

/// Operators in one statement. A chain of them is a tree as deep as it is long.
pub(crate) const OPERATORS: usize = 400;

/// Locals of one type in one script. Real scripts have at most a few hundred.
pub(crate) const LOCALS_PER_TYPE: usize = 16_384;

/// Different numbers or texts in one of a script's pools. Real scripts have a few thousand at most.
pub(crate) const LITERALS: usize = 250_000;

/// The words that one jump can span, which is all that its 24 bits can say.
pub(crate) const JUMP_DISTANCE: usize = (1 << 24) - 1;

/// Placeholders in one message. Their values are all on the stack at once.
pub(crate) const MESSAGE_VALUES: usize = 100;

/// The widest `%8d` or longest `%.8f`. Without a bound, eleven characters ask for two gigabytes of padding.
pub(crate) const PLACEHOLDER_WIDTH: u32 = 1_000;

/// Buttons in one message. The game's dialog has room for no more.
pub(crate) const BUTTONS: usize = 10;

/// Errors, and warnings, reported for one script. Nobody reads more, and each costs time to draw.
pub(crate) const DIAGNOSTICS: usize = 500;

/// Searches for a similar name in one script. Each looks at every known name.
pub(crate) const SUGGESTIONS: usize = 1_000;

// The dialect

/// Files that one file of the dialect imports, at once or through others.
pub(crate) const IMPORTS: usize = 256;

/// Statements and operands in one script once its functions are inlined. Twenty functions that each call the next
/// twice would make a million.
pub(crate) const EXPANSION: usize = 200_000;

/// Statements and operands in all the scripts of one file once their functions are inlined, beyond one for each of
/// the file's bytes. Without it, each short script of a long file could ask for all of [`EXPANSION`].
pub(crate) const FILE_EXPANSION: usize = 200 * EXPANSION;

/// Statements and operands in all the instances of a file's functions. Each different `id` argument makes one, and
/// all are kept.
pub(crate) const INSTANCE_SIZE: usize = 10 * EXPANSION;

/// Blocks, operators and inlined calls inside one another in the dialect. Checking them recurses this deep.
pub(crate) const EXPANSION_DEPTH: usize = 250;

/// Operations in working out one constant, which may call functions.
pub(crate) const CONSTANT_STEPS: usize = 20_000;

/// The numbers, texts and enum values in one array or record. Each takes a local.
pub(crate) const TYPE_CELLS: usize = LOCALS_PER_TYPE;

/// [`TYPE_CELLS`] for an array or a record that other scripts can reach. Each is a name that every file must know.
pub(crate) const SHARED_CELLS: usize = 256;

/// Arrays and records inside one another.
pub(crate) const TYPE_DEPTH: usize = 16;

/// A text once the constants in its braces are filled in. Each constant could double it.
pub(crate) const FILLED_TEXT_BYTES: usize = 4_096;

/// The different texts that one script keeps or compares. A short holds a text's number.
pub(crate) const TEXT_VALUES: usize = i16::MAX as usize;

/// Copies that are followed to find which texts one script's variables can hold. Each variable may lead to all of them.
pub(crate) const TEXT_FLOW_STEPS: usize = 25 * EXPANSION;

/// The values that one option's `for` goes over. It is checked for each, though at most [`BUTTONS`] can be offered.
pub(crate) const OPTION_VALUES: usize = 100;

/// The branches that stand for one script's indexes and text values on a target that has neither.
#[cfg(any(test, feature = "tools"))]
pub(crate) const BRANCHES: usize = 50_000;

// Loading and running

/// Values on the stack that code can count on. The compiler's own code needs far fewer.
pub(crate) const STACK_DEPTH: usize = 8_192;

/// The name of a global, a member or its owner in bytecode. The host looks it up once for each use, so a small file
/// could otherwise have it read a long name many thousand times.
pub(crate) fn variable_name_bytes(words_of_code: usize) -> usize {
    ((1 << 30) / words_of_code.max(1)).max(4_096)
}

/// What a listing quotes of a text or a name beside a word. A small file could repeat a long one into gigabytes.
pub(crate) const QUOTED_BYTES: usize = 1_000;

/// A text that a script makes while it runs. One can be put into the next twice, so they could grow without end.
pub(crate) const MADE_TEXT_BYTES: usize = 64 << 10;

/// Events and calls that one instance keeps for handlers that are waiting.
pub(crate) const PENDING_EVENTS: usize = 256;

/// Steps that are compiled to machine code. Cranelift's time and memory grow faster than the code does.
#[cfg(feature = "jit")]
pub(crate) const JIT_STEPS: usize = 20_000;

// The simulated world and tests

/// Objects in a simulated world, with those that scripts place and the scripted items that they hand out.
pub(crate) const OBJECTS: usize = 50_000;

/// Levelled lists inside each other. It ends a list that holds itself.
pub(crate) const LIST_DEPTH: usize = 100;

/// Draws from a levelled list for one stack of items. A larger stack is shared out among them.
pub(crate) const LIST_DRAWS: i32 = 1_000;

/// Open answers in one dialogue.
pub(crate) const ANSWERS: usize = 1_000;

/// Greetings that one dialogue result leads to by `ForceGreeting`, with those that their results lead to.
pub(crate) const NESTED_GREETINGS: usize = 16;

/// Runs that may run out of fuel before a world gives up. Each takes seconds, and a script can have many copies.
pub(crate) const RUNAWAYS: usize = 8;

/// Events that one test remembers. An event that repeats the last counts once.
pub(crate) const EVENTS: usize = 200_000;

/// Frames that one step of a test may wait: a little over nine hours.
pub(crate) const WAIT_FRAMES: u32 = 2_000_000;

// The debugger

/// Frames that a debugger plays, beyond those that were asked for, in the hope of a breakpoint: a minute.
pub(crate) const FRAMES_TO_A_STOP: u32 = 3_600;

/// Frames that a debugger plays for one step over a wait: an hour.
pub(crate) const FRAMES_OF_A_STEP: u32 = 216_000;

/// One request from an editor to the debugger.
pub(crate) const EDITOR_MESSAGE_BYTES: u64 = 16 << 20;
