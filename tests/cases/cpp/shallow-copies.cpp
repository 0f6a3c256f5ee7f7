class Buffer {
  int *data;
public:
  Buffer() : data(new int[4]) {}
  ~Buffer() { delete[] data; } // finds double-free: data, Line 10 made b, a copy of a, Buffer needs a copy constructor
};
int main() {
  Buffer a;
  Buffer unrelated;
  Buffer b = a;
}
