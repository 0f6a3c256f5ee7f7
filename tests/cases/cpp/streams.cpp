#include <iostream>
using namespace std;
int main() {
  char word[4], line[4], letters[2] = {'a', 'b'};
  cin >> word; // finds overflow: word, holds 4 // input toolong also too long
  cin.getline(line, 80); // finds overflow: line, getline
  cout << letters; // finds overflow: letters
}
