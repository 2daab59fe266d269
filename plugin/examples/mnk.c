/* Tic-tac-toe on any board: mnk:M,N,K has M columns and N rows, and K in a row or more win. */
#include <ctype.h>
#include <cutnode/plugin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SIDE = 26, MAX_CELLS = 500 };

typedef struct {
  int columns, rows, cells, goal;
} Rules;

/* Only as many cells as the board has count towards state_size. A move is the index of a cell. */
typedef struct {
  uint16_t stones;
  uint8_t winner;          /* A mark, or 0. */
  uint8_t cell[MAX_CELLS]; /* Row by row from the bottom: 0, or the mark of a player, 1 or 2. */
} Board;

static const char kMarks[] = ".XO";
static const int kSteps[4][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

static int on_board(const Rules* rules, int x, int y) {
  return x >= 0 && x < rules->columns && y >= 0 && y < rules->rows;
}

/* The most stones in a row that `mark` has through this cell, if it takes the cell. */
static int run_through(const Rules* rules, const Board* board, int cell, int mark) {
  int longest = 0;
  for (int line = 0; line < 4; ++line) {
    int run = 1;
    for (int sign = -1; sign <= 1; sign += 2) {
      const int dx = sign * kSteps[line][0], dy = sign * kSteps[line][1];
      int x = cell % rules->columns + dx, y = cell / rules->columns + dy;
      for (; on_board(rules, x, y) && board->cell[y * rules->columns + x] == mark; ++run) {
        x += dx, y += dy;
      }
    }
    if (run > longest) longest = run;
  }
  return longest;
}

static int open_variant(const char* text, cutnode_variant* variant, char* error, size_t size) {
  int m = 3, n = 3, k = 3, end = 0;
  sscanf(text, "%3d,%3d,%3d%n", &m, &n, &k, &end);
  if (text[end] != '\0' || m < 1 || m > MAX_SIDE || n < 1 || n > MAX_SIDE || m * n > MAX_CELLS ||
      k < 1) {
    snprintf(error, size,
             "write columns, rows and stones in a row, as in mnk:4,4,3; a board has up to %d cells "
             "on a side and %d in all",
             MAX_SIDE, MAX_CELLS);
    return 0;
  }
  Rules* rules = (Rules*)variant->rules;
  rules->columns = m;
  rules->rows = n;
  rules->cells = m * n;
  rules->goal = k;
  variant->state_size = offsetof(Board, cell) + m * n;
  variant->max_length = m * n;
  variant->max_value = 1;
  return 1;
}

static void start(const void* rules, void* state) {}

static int player(const void* rules, const void* state) {
  return ((const Board*)state)->stones % 2;
}

static int outcome(const void* rules, const void* state, int32_t* value) {
  const Board* board = (const Board*)state;
  *value = (board->winner == 1) - (board->winner == 2);
  return board->winner != 0 || board->stones == ((const Rules*)rules)->cells;
}

static size_t list_moves(const void* rules, const void* state, cutnode_move* moves) {
  size_t count = 0;
  for (int cell = 0; cell < ((const Rules*)rules)->cells; ++cell) {
    if (((const Board*)state)->cell[cell] == 0) moves[count++] = cell;
  }
  return count;
}

static void play(const void* variant, void* state, cutnode_move move) {
  const Rules* rules = (const Rules*)variant;
  Board* board = (Board*)state;
  const int mark = 1 + board->stones++ % 2;
  board->cell[move] = mark;
  if (run_through(rules, board, move, mark) >= rules->goal) board->winner = mark;
}

static void move_name(const void* rules, const void* state, cutnode_move move, char* text,
                      size_t size) {
  const int columns = ((const Rules*)rules)->columns;
  snprintf(text, size, "%c%u", 'a' + move % columns, move / columns + 1);
}

/* Also takes the row first: 2b. */
static int parse_move(const void* variant, const void* state, const char* text,
                      cutnode_move* move) {
  const Rules* rules = (const Rules*)variant;
  char letter = 0;
  int row = 0, end = 0;
  if (sscanf(text, "%2d%c%n", &row, &letter, &end) != 2) {
    sscanf(text, "%c%2d%n", &letter, &row, &end);
  }
  const int column = tolower(letter) - 'a';
  if (text[end] != '\0' || column < 0 || column >= rules->columns || row < 1) return 0;
  *move = (row - 1) * rules->columns + column;
  return 1;
}

static void draw(const void* variant, const void* state, char* text, size_t size) {
  const Rules* rules = (const Rules*)variant;
  char picture[(MAX_SIDE + 1) * (2 * MAX_SIDE + 3) + 1], *end = picture;
  for (int y = rules->rows - 1; y >= -1; --y) {
    end += y < 0 ? sprintf(end, "  ") : sprintf(end, "%2d", y + 1);
    for (int x = 0; x < rules->columns; ++x) {
      *end++ = ' ';
      *end++ = y < 0 ? 'a' + x : kMarks[((const Board*)state)->cell[y * rules->columns + x]];
    }
    *end++ = '\n';
  }
  snprintf(text, size, "%.*s", (int)(end - picture), picture);
}

/* The least of the board's four mirror images. */
static void key(const void* variant, const void* state, void* least) {
  const Rules* rules = (const Rules*)variant;
  const uint8_t* cell = ((const Board*)state)->cell;
  memcpy(least, cell, rules->cells);
  for (int flips = 1; flips < 4; ++flips) {
    uint8_t image[MAX_CELLS], *next = image;
    for (int y = 0; y < rules->rows; ++y) {
      const uint8_t* row = cell + (flips & 1 ? rules->rows - 1 - y : y) * rules->columns;
      for (int x = 0; x < rules->columns; ++x)
        *next++ = row[flips & 2 ? rules->columns - 1 - x : x];
    }
    if (memcmp(image, least, rules->cells) < 0) memcpy(least, image, rules->cells);
  }
}

/* Each K cells in a row that one side alone has stones in count for it, by their cube. The sum is
 * squeezed to lie between a loss and a win. */
static double evaluate(const void* variant, const void* state) {
  const Rules* rules = (const Rules*)variant;
  const int last = rules->goal - 1;
  int sum = 0;
  for (int cell = 0; cell < rules->cells; ++cell) {
    for (int line = 0; line < 4; ++line) {
      const int dx = kSteps[line][0], dy = kSteps[line][1];
      if (!on_board(rules, cell % rules->columns + last * dx, cell / rules->columns + last * dy)) {
        continue;
      }
      int marks[3] = {0, 0, 0};
      for (int step = 0; step <= last; ++step) {
        ++marks[((const Board*)state)->cell[cell + step * (dy * rules->columns + dx)]];
      }
      const int ahead = marks[1] - marks[2];
      if (marks[1] == 0 || marks[2] == 0) sum += ahead * ahead * ahead;
    }
  }
  return sum / (abs(sum) + 100.0);
}

/* A win, then a block, then long runs of either side, then the centre. */
static int32_t priority(const void* variant, const void* state, cutnode_move move) {
  const Rules* rules = (const Rules*)variant;
  const int mark = 1 + player(rules, state), cell = (int)move;
  const int own = run_through(rules, (const Board*)state, cell, mark);
  const int other = run_through(rules, (const Board*)state, cell, 3 - mark);
  if (own >= rules->goal) return INT32_MAX;
  if (other >= rules->goal) return INT32_MAX - 1;
  return 2 * (own + other) - abs(2 * (cell % rules->columns) + 1 - rules->columns) -
         abs(2 * (cell / rules->columns) + 1 - rules->rows);
}

static const cutnode_game kGame = {
    .version = CUTNODE_PLUGIN_VERSION,
    .size = sizeof(cutnode_game),
    .name = "mnk",
    .variants = "4,4,3 5,4,4 15,15,5",
    .summary = "Tic-tac-toe, or K in a row on M columns and N rows: mnk:M,N,K",
    .move_notation = "A column's letter and a row from 1: b2",
    .value_meaning = "For the side to move: 1 is a win, 0 a draw and -1 a loss",
    .example = "b2 a2",
    .player_names = {"X", "O"},
    .open = open_variant,
    .start = start,
    .player = player,
    .outcome = outcome,
    .moves = list_moves,
    .play = play,
    .move_name = move_name,
    .parse_move = parse_move,
    .draw = draw,
    .key = key,
    .evaluate = evaluate,
    .priority = priority,
};

const cutnode_game* cutnode_plugin(void) { return &kGame; }
