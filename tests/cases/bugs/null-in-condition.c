struct node { int key; struct node *next; } last = {1, 0}, *p = &last;
while(p->key != 2) // finds crash: reads p->key, but p is NULL
  p = p->next;
