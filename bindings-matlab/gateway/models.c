#include "models.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "arguments.h"

typedef struct Message {
  struct Message* earlier;
  int severity;
  char text[];
} Message;

typedef struct Entry {
  struct Entry* next;
  uint64_t handle;
  thalweg_model* model;
  Message* latest;
} Entry;

static Entry* entries; /* the host calls a MEX file from one thread */

/* The time in nanoseconds, so that handles also differ from those of an earlier load of this file. */
static uint64_t new_handle(void) {
  static uint64_t last;
  struct timespec now = {0};
  clock_gettime(CLOCK_REALTIME, &now);
  const uint64_t stamp = (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
  last = stamp > last ? stamp : last + 1;
  return last;
}

static Entry** link_to(uint64_t handle) {
  Entry** link = &entries;
  while (*link != NULL && (*link)->handle != handle) link = &(*link)->next;
  return link;
}

static Entry* entry_of(const thalweg_model* model) {
  Entry* entry = entries;
  while (entry->model != model) entry = entry->next;
  return entry;
}

static void forget_messages(Entry* entry) {
  while (entry->latest != NULL) {
    Message* message = entry->latest;
    entry->latest = message->earlier;
    free(message);
  }
}

static void remove_entry(Entry** link) {
  Entry* entry = *link;
  *link = entry->next;
  thalweg_destroy(entry->model);
  forget_messages(entry);
  free(entry);
}

/* Closes the results of models that are still alive when the host ends. */
static void remove_all_entries(void) {
  while (entries != NULL) remove_entry(&entries);
}

mxArray* adopt_model(thalweg_model* model) {
  Entry* entry = malloc(sizeof *entry);
  if (entry == NULL) {
    thalweg_destroy(model);
    raise_status(THALWEG_ERROR_MEMORY, "out of memory");
  }
  if (entries == NULL) {
    mexLock();
    mexAtExit(remove_all_entries);
  }
  *entry = (Entry){.next = entries, .handle = new_handle(), .model = model};
  entries = entry;
  keep_messages(model);
  mxArray* handle = mxCreateNumericMatrix(1, 1, mxUINT64_CLASS, mxREAL);
  *(uint64_t*)mxGetData(handle) = entry->handle;
  return handle;
}

thalweg_model* find_model(uint64_t handle) {
  const Entry* entry = *link_to(handle);
  if (entry != NULL) return entry->model;
  mexErrMsgIdAndTxt("thalweg:handle", "%s",
                    "there is no such model: it has been deleted, or was loaded from a saved variable");
  return NULL;
}

void release_model(uint64_t handle) {
  Entry** link = link_to(handle);
  if (*link == NULL) return;
  remove_entry(link);
  if (entries == NULL) mexUnlock();
}

size_t count_models(void) {
  size_t count = 0;
  for (const Entry* entry = entries; entry != NULL; entry = entry->next) ++count;
  return count;
}

/* Runs inside the library, so it must not call the host. */
static void keep_message(void* context, int severity, const char* text) {
  Entry* entry = context;
  const size_t size = strlen(text) + 1;
  Message* message = malloc(sizeof *message + size);
  if (message == NULL) return;
  message->earlier = entry->latest;
  message->severity = severity;
  memcpy(message->text, text, size);
  entry->latest = message;
}

void keep_messages(thalweg_model* model) {
  check(thalweg_set_log_callback(model, keep_message, entry_of(model)));
}

mxArray* take_messages(thalweg_model* model) {
  Entry* entry = entry_of(model);
  mwSize count = 0;
  for (const Message* message = entry->latest; message != NULL; message = message->earlier) ++count;
  mxArray* cell = mxCreateCellMatrix(2, count);
  for (const Message* message = entry->latest; message != NULL; message = message->earlier) {
    --count;
    mxSetCell(cell, 2 * count, from_text(message->severity == THALWEG_LOG_WARNING ? "warning" : "info"));
    mxSetCell(cell, 2 * count + 1, from_text(message->text));
  }
  forget_messages(entry);
  return cell;
}
