// The serial algorithms of the papers. Each works until the inquiry is settled, and throws Stopped
// at a limit or std::bad_alloc at its memory budget; what it has proved by then stands.
//
// The names in their code are those of de Bruin, Pijls and Plaat, "Solution Trees as a Basis for
// Game Tree Search": n is a node, c its child, v a result and gamma a test value.
#pragma once

namespace cutnode::classic {

class Inquiry;

using Method = void (*)(Inquiry& inquiry);

void AlphaBeta(Inquiry& inquiry);
void Pvs(Inquiry& inquiry);
void Sss(Inquiry& inquiry);
void Sss2(Inquiry& inquiry);
void MtSssAlive(Inquiry& inquiry);
void ProofNumberSearch(Inquiry& inquiry);

}  // namespace cutnode::classic
