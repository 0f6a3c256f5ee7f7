int getline(char s[], int most) { return most; }
int main(void) { return getline("", 0); }
