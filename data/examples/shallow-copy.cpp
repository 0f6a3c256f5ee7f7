// A copy shares its block.
// The compiler copies the pointer, so
// both destructors delete one array.
class Scores {
  int *values = new int[3]{7, 9, 4};

public:
  int best() const { return values[1]; }
  ~Scores() { delete[] values; }
};

int main() {
  Scores mine;
  Scores yours = mine;
  return yours.best() - mine.best();
}
