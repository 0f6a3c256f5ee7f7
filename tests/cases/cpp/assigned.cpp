struct Text {
  char *letters = new char[8];
  ~Text() { delete[] letters; } // finds double-free: Line 7, copy assignment
};
int main() {
  Text a, b;
  b = a; // finds leak: b.letters
}
