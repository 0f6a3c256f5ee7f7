struct Shape { virtual int sides() { return 0; } ~Shape() {} };
struct Polygon : Shape {
  int *corners = new int[8];
  ~Polygon() { delete[] corners; }
};
struct Plain { int id = 1; };
struct Square : Plain { int side = 2; };
int main() {
  Shape *shape = new Polygon;
  delete shape; // finds leak: Polygon, Shape has no virtual destructor
  Plain *plain = new Square;
  delete plain; // finds mismatch: plain, Square, Plain has no virtual destructor
}
