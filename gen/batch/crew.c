/* Workers are processes, not threads: checking an answer may add to the model's graph and keep memory, and a process that
 * has grown by that is simply replaced. */
#include "batch/crew.h"

#include "support/interrupt.h"
#include "support/printable.h"

#include <errno.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { SOCKET_ROOM = 1 << 16 };
enum { MOST_GROWTH = 16 * 1024 }; /* kB, beyond what the first chunk has taken */

static long peak_memory(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

typedef struct {
    Batch *batch;
    int socket;
} Post;

static void work(Context *ctx, void *post) {
    const Post *p = post;
    Message rows = {.text = {.ctx = ctx}}, results = rows;
    for (long usual = 0; receive_message(p->socket, &rows);) {
        solve_chunk(p->batch, &rows, &results);
        usual = usual ? usual : peak_memory();
        results.envelope.has_grown = peak_memory() > usual + MOST_GROWTH;
        if (!send_message(p->socket, &results)) return;
    }
}

static void dismiss(Worker *worker) {
    if (!worker->child.process) return;
    discard_leftover(&worker->child);
    close(worker->socket);
    *worker = (Worker){0};
}

static void dismiss_all(void *crew) {
    EACH (Worker, worker, ((Crew *)crew)->workers) dismiss(worker);
}

static void hire(Crew *crew, Worker *worker) {
    Context *ctx = crew->batch->ctx;
    int ends[2];
    const pid_t process =
        socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? start_child(&worker->child) : -1;
    if (process < 0)
        fail(ctx, NOWHERE, "cannot start a worker: %s; try fewer --jobs", strerror(errno));
    for (int k = 0; k < 2; k++)
        setsockopt(ends[k], SOL_SOCKET, SO_SNDBUF, &(int){16 * SOCKET_ROOM}, sizeof(int));
    close(ends[process != 0]);
    if (process) {
        worker->socket = ends[0];
        return;
    }
    signal(SIGINT, SIG_IGN); /* these are for the first process, which knows what to save */
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    EACH (Worker, other, crew->workers)
        if (other->child.process) close(other->socket);
    ctx->show_warning = NULL;
    if (!context_run(ctx, work, &(Post){crew->batch, ends[1]})) show_text(ctx->message);
    discard_all_leftovers();
    _exit(0);
}

Crew *new_crew(Batch *b, int jobs, Ranks *ranks) {
    Crew *crew = NEW(b->ctx, Crew);
    *crew = (Crew){b, ranks};
    for (int k = 0; k < (ranks ? ranks->size : jobs); k++)
        PUSH(b->ctx, crew->workers, (Worker){.rank = ranks ? k : 0});
    context_defer(b->ctx, dismiss_all, crew);
    return crew;
}

/* A process gets a second chunk to go on with if chunks are brief, and if this one fits its socket: were both ends to
 * wait in writing, neither would go on. */
static Worker *worker_for(Crew *crew, const Message *rows) {
    const bool may_queue = crew->batch->chunk_rows > 1 && rows->text.length < SOCKET_ROOM;
    for (int load = 0; load <= may_queue; load++)
        EACH (Worker, worker, crew->workers)
            if (worker->chunks == load && !worker->has_grown && !(load && worker->rank))
                return worker;
    return NULL;
}

static _Noreturn void mourn(const Crew *crew) {
    fail(crew->batch->ctx, NOWHERE, "a worker has died, perhaps for want of memory");
}

bool assign(Crew *crew, Message *rows) {
    Worker *worker = worker_for(crew, rows);
    if (!worker) return false;
    if (!worker->rank && !worker->child.process) hire(crew, worker);
    worker->chunks++;
    if (worker->rank) send_to_rank(crew->ranks, worker->rank, rows);
    else if (!send_message(worker->socket, rows)) mourn(crew);
    return true;
}

bool collect(Crew *crew, Message *results) {
    Context *ctx = crew->batch->ctx;
    const int rank = crew->ranks ? receive_from_any_rank(crew->ranks, results) : -1;
    if (rank >= 0) {
        ITEM(crew->workers, rank).chunks--;
        return true;
    }
    const int count = crew->ranks ? 1 : crew->workers.count;
    struct pollfd *sockets = NEW_ARRAY(ctx, struct pollfd, count);
    for (int k = 0; k < count; k++)
        sockets[k] = (struct pollfd){
            crew->workers.items[k].chunks ? crew->workers.items[k].socket : -1, POLLIN};
    poll(sockets, (nfds_t)count, crew->ranks ? 1 : 100);
    Worker *worker = NULL;
    for (int k = 0; k < count && !worker; k++)
        worker = sockets[k].revents ? &crew->workers.items[k] : NULL;
    release(ctx, sockets);
    if (!worker) return false;
    if (!receive_message(worker->socket, results)) mourn(crew);
    worker->has_grown |= results->envelope.has_grown;
    if (!--worker->chunks && worker->has_grown) dismiss(worker);
    return true;
}

void serve_first_rank(Batch *b, Ranks *ranks) {
    Crew *crew = new_crew(b, 1, NULL);
    Message message = {.text = {.ctx = b->ctx}};
    for (receive_from_first_rank(ranks, &message); message.envelope.rows;
         receive_from_first_rank(ranks, &message)) {
        assign(crew, &message);
        while (!collect(crew, &message)) continue;
        send_to_rank(ranks, 0, &message);
    }
}
