// Starts OCCT's DRAW from its library. Debian 13's package occt-draw has the library, but lacks the program.
#include <Draw.hxx>
#include <Draw_Main.hxx>

int main(int count, char** words) { return Draw_Main(count, words, Draw::Commands); }
