// To add a command: derive from Command, declare its maker here, and list that in main.cc.
#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "client/cli/console.h"
#include "client/cli/parser/parser.h"

namespace cutnode::client {

class Command {
 public:
  virtual ~Command() = default;

  // The flags' setters write into this object.
  virtual Syntax Declare() = 0;
  // Ctrl-C requests `interrupt`. The command then prints what it has, and returns soon.
  virtual ExitStatus Run(const std::stop_token& interrupt) = 0;
};

std::unique_ptr<Command> MakeSolve();
std::unique_ptr<Command> MakeReview();
std::unique_ptr<Command> MakePlay();
std::unique_ptr<Command> MakeBookBuild();
std::unique_ptr<Command> MakeBookCheck();
std::unique_ptr<Command> MakeCompare();
std::unique_ptr<Command> MakeShow();
std::unique_ptr<Command> MakeGames();
std::unique_ptr<Command> MakeHealth();
std::unique_ptr<Command> MakeLoad();
std::unique_ptr<Command> MakeUci(std::string version);
std::unique_ptr<Command> MakeWeb();

}  // namespace cutnode::client
