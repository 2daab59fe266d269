/* A game for cutnode, as a shared library. C99 or C++. docs/plugins.md is the guide.
 *
 * The game has two players, 0 and 1, no chance and no hidden information. Every value is player
 * 0's, and is minus player 1's: above 0 is a win, and 0 is a draw. A pass is a move like any other,
 * and a player may move several times in a row. Every line of play ends: a game that could go round
 * in circles counts its moves in its state, and stops at some number.
 *
 * Memory    cutnode owns every buffer, and lends it for one call. The library allocates nothing for
 *           cutnode. It is never unloaded, and its cutnode_game and strings must last as long.
 * States    A state is plain bytes, aligned as by malloc, that hold all that the rest of the game
 *           depends on, and no pointer. cutnode copies, compares and hashes all of them, so change
 *           a state member by member: assigning a whole struct may fill its padding with anything.
 * Threads   Any function may run on many threads at once. It gives the same answer to the same
 *           arguments, changes nothing else, returns promptly, and lets no exception out.
 * Text      NUL-terminated UTF-8 with no control characters. Write at most `size` bytes, as
 *           snprintf does. Text that is passed in is printable ASCII from anyone who can reach the
 *           server: check it.
 * Releases  A library built against this header loads in every later cutnode. Structs grow only at
 *           their ends, by members that may be left 0, and limits only rise.
 */
#ifndef CUTNODE_PLUGIN_H
#define CUTNODE_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Rises when a library could need something that an older cutnode lacks. That one refuses it. */
#define CUTNODE_PLUGIN_VERSION 1

#define CUTNODE_MAX_RULES_SIZE 65536 /* Bytes that describe a variant. */
#define CUTNODE_MAX_STATE_SIZE 512   /* Bytes of a state. */
#define CUTNODE_MAX_MOVES 1024       /* Legal moves in one state. */
#define CUTNODE_MAX_LENGTH 1000      /* Moves in one game, counting both players'. */
#define CUTNODE_MAX_VALUE 1000000

/* Any number below UINT32_MAX; those below 65535 are searched faster. Proof files hold these
 * numbers, so renumbering the moves voids the game's proofs. */
typedef uint32_t cutnode_move;

/* One variant of a game. cutnode sets the first two members, and `open` the others. */
typedef struct cutnode_variant {
  uint32_t size; /* Of this struct in the running cutnode. Members beyond it do not exist. */
  void* rules;   /* CUTNODE_MAX_RULES_SIZE zero bytes, aligned as by malloc, for `open` to fill
                    with a board's size or a table. Every other function gets them to read. */
  uint32_t state_size;
  uint32_t max_length; /* No game has more moves. A search under a limit gains if it is tight. */
  int32_t max_value;   /* Every game ends from -max_value to max_value. Proofs rely on this. */
} cutnode_variant;

/* A member that is marked optional may be NULL. */
typedef struct cutnode_game {
  uint32_t version; /* CUTNODE_PLUGIN_VERSION */
  uint32_t size;    /* sizeof(cutnode_game) */

  /* A letter, then up to 31 letters, digits, - or _, all in lower case. The name of a built-in game
   * is refused; none will ever hold a - or _. */
  const char* name;
  /* Optional: some variants, apart by spaces, for the conformance check. A user asks for these or
   * any other as NAME:VARIANT. Without this the game has only the variant "". */
  const char* variants;
  /* Optional, for people; a line each. */
  const char* summary;
  const char* position_notation;
  const char* move_notation;
  const char* value_meaning;
  const char* example;         /* A position of the variant "". */
  const char* player_names[2]; /* Both or neither. */
  const char* unit;            /* What a value counts, if it is a margin: "seed". */

  /* THE RULES. A proof is checked by these, and by the notation of its position. */

  /* Sets up the variant that `text` names, which is in lower case, and "" for the usual game.
   * Returns 1, or else 0 with the reason and the mend in `error`. */
  int (*open)(const char* text, cutnode_variant* variant, char* error, size_t size);
  /* Turns a state of zero bytes into the start of the game. */
  void (*start)(const void* rules, void* state);
  /* Who is to move: 0 or 1. When the game is over, who would be. */
  int (*player)(const void* rules, const void* state);
  /* If the game is over, sets `value` and returns 1. Otherwise returns 0. */
  int (*outcome)(const void* rules, const void* state, int32_t* value);
  /* Lists the legal moves of an unfinished game, each once, and returns their number, which is from
   * 1 to CUTNODE_MAX_MOVES. */
  size_t (*moves)(const void* rules, const void* state, cutnode_move* moves);
  /* Plays a legal move, in place. */
  void (*play)(const void* rules, void* state, cutnode_move move);

  /* THE NOTATION. A position is written as its moves, apart by spaces or commas. */

  /* Names a legal move in 1 to 31 ASCII characters, none a space or one of ,;#" and unlike the name
   * of any other legal move. cutnode reads these names by itself, in either case. */
  void (*move_name)(const void* rules, const void* state, cutnode_move move, char* text,
                    size_t size);
  /* Optional, for further spellings: sets `move` and returns 1 if `text` names one, as each name
   * does. Otherwise returns 0. cutnode checks that the move is legal. */
  int (*parse_move)(const void* rules, const void* state, const char* text, cutnode_move* move);
  /* Optional, so that a position may start from a board. `text` is its first word, which is no
   * legal first move, and `state` is zero bytes. Returns 1 if it has set the state. Otherwise
   * returns 0, with the reason in `error` unless the word is not meant as a board. */
  int (*parse_board)(const void* rules, const char* text, void* state, char* error, size_t size);
  /* Optional: the board, in lines that end in \n, for a fixed-width font. */
  void (*draw)(const void* rules, const void* state, char* text, size_t size);

  /* KNOWLEDGE: all optional, asked only of unfinished games, and never by the proof checker. A
   * wrong `key` or `bounds` makes a search's answer wrong; the other two can only make it slow. */

  /* Writes up to state_size bytes, over zeros, that stand for the state in the table: the least of
   * its mirror images, say. States with the same key and player must have the same value, and the
   * same estimate at every depth. Without this the state is its own key. Do not write a hash:
   * cutnode hashes the bytes itself, to 128 bits. */
  void (*key)(const void* rules, const void* state, void* key);
  /* Narrows `lower` and `upper`, so that however badly either player goes on, the game ends within
   * them. They come as -max_value and max_value. */
  void (*bounds)(const void* rules, const void* state, int32_t* lower, int32_t* upper);
  /* A guess at the value, for a search that cannot reach the end. Thousandths count. Without this
   * it is 0. */
  double (*evaluate)(const void* rules, const void* state);
  /* Legal moves are tried from the highest priority down, and otherwise as they were listed. */
  int32_t (*priority)(const void* rules, const void* state, cutnode_move move);
} cutnode_game;

/* The one symbol that the library defines. It is called before any other function. */
#ifdef __GNUC__
__attribute__((visibility("default")))
#endif
const cutnode_game*
cutnode_plugin(void);

#ifdef __cplusplus
}
#endif

#endif
