/* Hands hg-suggestions.h to GtkSourceView's completion. */
#include "app/program/hg-completion.h"

#include "formats/hg-suggestions.h"

G_DECLARE_FINAL_TYPE(HgProposal, hg_proposal, HG, PROPOSAL, GObject)

struct _HgProposal {
  GObject parent_instance;
  HgSuggestion suggestion;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(HgProposal, hg_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void finalize_proposal(GObject *object) {
  g_free(HG_PROPOSAL(object)->suggestion.text);
  G_OBJECT_CLASS(hg_proposal_parent_class)->finalize(object);
}

static void hg_proposal_class_init(HgProposalClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize_proposal;
}

static void hg_proposal_init(G_GNUC_UNUSED HgProposal *self) {
}

struct _HgCompletion {
  GObject parent_instance;
  HgSession *session;
};

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GListModel *model) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_source_completion_context_get_bounds(context, &start, &end);
  GtkTextIter line = start;
  gtk_text_iter_set_line_offset(&line, 0);
  g_autofree char *before = gtk_text_iter_get_text(&line, &start);
  g_autofree char *word = gtk_text_iter_get_text(&start, &end);
  g_autoptr(GArray) suggestions =
      hg_suggest(before, word, hg_session_names(HG_COMPLETION(provider)->session));

  g_autoptr(GPtrArray) proposals = g_ptr_array_new_with_free_func(g_object_unref);
  GtkSourceLanguage *language =
      gtk_source_buffer_get_language(gtk_source_completion_context_get_buffer(context));
  const gboolean takes_statements =
      language && g_str_equal(gtk_source_language_get_id(language), "heapgrid");
  for (guint i = 0; takes_statements && i < suggestions->len; i++) {
    HgSuggestion *suggestion = &g_array_index(suggestions, HgSuggestion, i);
    HgProposal *proposal = g_object_new(hg_proposal_get_type(), NULL);
    proposal->suggestion = (HgSuggestion){g_steal_pointer(&suggestion->text), suggestion->meaning};
    g_ptr_array_add(proposals, proposal);
  }
  g_list_store_splice(G_LIST_STORE(model), 0, g_list_model_get_n_items(model), proposals->pdata,
                      proposals->len);
}

static GListModel *populate(GtkSourceCompletionProvider *provider,
                            GtkSourceCompletionContext *context, G_GNUC_UNUSED GError **error) {
  GListModel *model = G_LIST_MODEL(g_list_store_new(hg_proposal_get_type()));
  refilter(provider, context, model);
  return model;
}

static void display(G_GNUC_UNUSED GtkSourceCompletionProvider *provider,
                    G_GNUC_UNUSED GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell) {
  const HgSuggestion *suggestion = &HG_PROPOSAL(proposal)->suggestion;
  const GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
  if (column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT)
    gtk_source_completion_cell_set_text(cell, suggestion->text);
  else if (column == GTK_SOURCE_COMPLETION_COLUMN_AFTER)
    gtk_source_completion_cell_set_text(cell, suggestion->meaning);
}

static void activate(G_GNUC_UNUSED GtkSourceCompletionProvider *provider,
                     GtkSourceCompletionContext *context, GtkSourceCompletionProposal *proposal) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
  GtkTextIter start;
  GtkTextIter end;
  gtk_source_completion_context_get_bounds(context, &start, &end);
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, HG_PROPOSAL(proposal)->suggestion.text, -1);
}

static void provider_init(GtkSourceCompletionProviderInterface *interface) {
  interface->populate = populate;
  interface->refilter = refilter;
  interface->display = display;
  interface->activate = activate;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(HgCompletion, hg_completion, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                    provider_init))

static void hg_completion_class_init(G_GNUC_UNUSED HgCompletionClass *class) {
}

static void hg_completion_init(G_GNUC_UNUSED HgCompletion *self) {
}

void hg_completion_attach(GtkSourceView *view, HgSession *session) {
  g_autoptr(HgCompletion) self = g_object_new(HG_TYPE_COMPLETION, NULL);
  GtkSourceCompletion *completion = gtk_source_view_get_completion(view);
  self->session = session;
  g_object_set(completion, "show-icons", FALSE, "page-size", 8, NULL);
  gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(self));
}
