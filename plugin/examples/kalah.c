/* Kalah: kalah:P,S has P pits a side and S seeds in each.
 *
 * A player sows all the seeds of one of their pits, one by one and anticlockwise, into the pits and
 * their own store. If the last falls into the store, they move again. If it falls into an empty pit
 * of theirs that faces seeds, it and those go to the store. When either side is empty, each player
 * keeps what is on their side. */
#include <cutnode/plugin.h>
#include <stdio.h>

enum { MAX_PITS = 9, MAX_SEEDS = 255 };

typedef struct {
  int pits, seeds;
} Rules;

/* A move is a pit of the player's, from 0 in the order of sowing. */
typedef struct {
  uint8_t player;
  uint8_t hole[2][MAX_PITS + 1]; /* Each player's pits, and then their store. */
} Board;

static int pits_of(const void* rules) { return ((const Rules*)rules)->pits; }

static int seeds_in_pits(const void* rules, const Board* board, int side) {
  int seeds = 0;
  for (int pit = 0; pit < pits_of(rules); ++pit) seeds += board->hole[side][pit];
  return seeds;
}

static int open_variant(const char* text, cutnode_variant* variant, char* error, size_t size) {
  int pits = 6, seeds = 4, end = 0;
  sscanf(text, "%3d,%3d%n", &pits, &seeds, &end);
  const int total = 2 * pits * seeds;
  if (text[end] != '\0' || pits < 1 || pits > MAX_PITS || seeds < 1 || total > MAX_SEEDS) {
    snprintf(error, size,
             "write the pits of a side and the seeds in each, as in kalah:6,4; a game has up to %d "
             "pits a side and %d seeds in all",
             MAX_PITS, MAX_SEEDS);
    return 0;
  }
  ((Rules*)variant->rules)->pits = pits;
  ((Rules*)variant->rules)->seeds = seeds;
  variant->state_size = sizeof(Board);
  /* Add up each seed's distance from its side's store, at most `pits`. A move that stores no seed
   * lowers the sum, and one that does raises it by less than pits * (pits - 1) for each. Real games
   * are far shorter, and one that passed the limit would end its search with an error. */
  const int longest = total * pits * pits;
  variant->max_length = longest < CUTNODE_MAX_LENGTH ? longest : CUTNODE_MAX_LENGTH;
  variant->max_value = total;
  return 1;
}

static void start(const void* rules, void* state) {
  Board* board = (Board*)state;
  for (int pit = 0; pit < pits_of(rules); ++pit) {
    board->hole[0][pit] = board->hole[1][pit] = ((const Rules*)rules)->seeds;
  }
}

static int player(const void* rules, const void* state) { return ((const Board*)state)->player; }

/* South's lead in the stores. */
static int lead(const void* rules, const void* state) {
  const Board* board = (const Board*)state;
  return board->hole[0][pits_of(rules)] - board->hole[1][pits_of(rules)];
}

static int outcome(const void* rules, const void* state, int32_t* value) {
  const int south = seeds_in_pits(rules, (const Board*)state, 0);
  const int north = seeds_in_pits(rules, (const Board*)state, 1);
  *value = lead(rules, state) + south - north;
  return south == 0 || north == 0;
}

static size_t list_moves(const void* rules, const void* state, cutnode_move* moves) {
  const Board* board = (const Board*)state;
  size_t count = 0;
  for (int pit = pits_of(rules) - 1; pit >= 0; --pit) {
    if (board->hole[board->player][pit] > 0) moves[count++] = pit;
  }
  return count;
}

static void play(const void* rules, void* state, cutnode_move move) {
  Board* board = (Board*)state;
  const int store = pits_of(rules), mover = board->player;
  int side = mover, hole = (int)move, seeds = board->hole[side][hole];
  for (board->hole[side][hole] = 0; seeds > 0; --seeds) {
    if (++hole == store + (side == mover)) side = !side, hole = 0;
    ++board->hole[side][hole];
  }
  if (hole == store) return;
  uint8_t *own = board->hole[mover], *facing = &board->hole[!mover][store - 1 - hole];
  if (side == mover && own[hole] == 1 && *facing > 0) {
    own[store] += 1 + *facing;
    own[hole] = *facing = 0;
  }
  board->player = !mover;
}

static void move_name(const void* rules, const void* state, cutnode_move move, char* text,
                      size_t size) {
  snprintf(text, size, "%u", move + 1);
}

static int parse_board(const void* rules, const char* text, void* state, char* error, size_t size) {
  Board* board = (Board*)state;
  if ((text[0] | ' ') != 's' && (text[0] | ' ') != 'n') return 0;
  board->player = (text[0] | ' ') == 'n';
  const int holes = pits_of(rules) + 1, most = 2 * pits_of(rules) * ((const Rules*)rules)->seeds;
  int read = 0, total = 0, seeds = 0, length = 0;
  for (++text; read < 2 * holes; ++read, text += length) {
    if (sscanf(text, read % holes == 0 ? "/%3d%n" : ".%3d%n", &seeds, &length) != 1) break;
    if (seeds < 0 || (total += seeds) > most) break;
    board->hole[read / holes][read % holes] = seeds;
  }
  if (read == 2 * holes && *text == '\0') return 1;
  snprintf(error, size,
           "write s or n for the side to move, and for South and then North a slash and %d numbers "
           "with dots between, the store last; there are at most %d seeds",
           holes, most);
  return 0;
}

static void draw(const void* rules, const void* state, char* text, size_t size) {
  const uint8_t *south = ((const Board*)state)->hole[0], *north = ((const Board*)state)->hole[1];
  const int pits = pits_of(rules);
  char top[4 * MAX_PITS + 1] = "", bottom[4 * MAX_PITS + 1] = "";
  for (int pit = 0; pit < pits; ++pit) {
    sprintf(top + 4 * pit, "%4d", north[pits - 1 - pit]);
    sprintf(bottom + 4 * pit, "%4d", south[pit]);
  }
  snprintf(text, size, "North%s\n%5d%*d\nSouth%s\n", top, north[pits], 4 * pits + 4, south[pits],
           bottom);
}

/* At best, a player gets every seed that is not yet stored. */
static void bounds(const void* rules, const void* state, int32_t* lower, int32_t* upper) {
  const Board* board = (const Board*)state;
  const int left = seeds_in_pits(rules, board, 0) + seeds_in_pits(rules, board, 1);
  *lower = lead(rules, state) - left;
  *upper = lead(rules, state) + left;
}

static double evaluate(const void* rules, const void* state) { return lead(rules, state); }

/* Another turn, then the most seeds stored. */
static int32_t priority(const void* rules, const void* state, cutnode_move move) {
  Board after = *(const Board*)state;
  const int mover = after.player;
  play(rules, &after, move);
  return after.player == mover ? INT32_MAX : after.hole[mover][pits_of(rules)];
}

static const cutnode_game kGame = {
    .version = CUTNODE_PLUGIN_VERSION,
    .size = sizeof(cutnode_game),
    .name = "kalah",
    .variants = "3,3 4,3 6,6",
    .summary = "Kalah with 6 pits a side and 4 seeds in each, or P and S: kalah:P,S",
    .position_notation =
        "The pits played, after a board if you like: the side to move, South's "
        "pits and store, and North's",
    .move_notation = "A pit of the mover's, from 1 in the order of sowing",
    .value_meaning = "For the side to move: its seeds at the end, less the other side's",
    .example = "s/1.0.2.0.3.1.17/0.2.1.3.0.2.16 6",
    .player_names = {"South", "North"},
    .unit = "seed",
    .open = open_variant,
    .start = start,
    .player = player,
    .outcome = outcome,
    .moves = list_moves,
    .play = play,
    .move_name = move_name,
    .parse_board = parse_board,
    .draw = draw,
    .bounds = bounds,
    .evaluate = evaluate,
    .priority = priority,
};

const cutnode_game* cutnode_plugin(void) { return &kGame; }
