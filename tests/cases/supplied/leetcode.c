int depth(struct TreeNode *root) {
  return root ? 1 + depth(root->left) : 0;
}
struct TreeNode leaf = {1, NULL, NULL}, root = {2, &leaf, NULL};
struct ListNode last = {depth(&root), NULL};
printf("%d", last.val); // prints 2
