// A vector of vectors.
// Step, and see each row move to a
// larger block when it is full.
#include <vector>
using namespace std;

int main() {
  vector<vector<int>> triangle;
  for (int n = 0; n < 5; n++) {
    triangle.push_back({1});
    for (int k = 1; k <= n; k++)
      triangle[n].push_back(triangle[n][k - 1] * (n - k + 1) / k);
  }
  return 0;
}
