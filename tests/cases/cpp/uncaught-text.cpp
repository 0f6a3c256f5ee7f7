int pop(int count) {
  if (count == 0)
    throw "The stack is empty"; // finds crash: const char*, The stack is empty
  return count - 1;
}
int main() {
  try { throw 7; } catch (int) {}
  return pop(pop(1));
}
