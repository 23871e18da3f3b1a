#include "cluster/wire.h"

#include <pthread.h>
#include <time.h>

enum { FIRST_NAP_NANOSECONDS = 30000, NAP_DOUBLINGS = 4 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int own_rank, rank_count;

bool wire_open(int *count, char ***arguments) {
    int provided = MPI_THREAD_SINGLE;
    MPI_Init_thread(count, arguments, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    return provided >= MPI_THREAD_SERIALIZED;
}

void wire_close(void) {
    MPI_Finalize();
}

void wire_abort(int exit_code) {
    MPI_Abort(MPI_COMM_WORLD, exit_code);
}

int wire_rank(void) {
    return own_rank;
}

int wire_ranks(void) {
    return rank_count;
}

void wire_nap(int *naps) {
    nanosleep(&(struct timespec){.tv_nsec = (long)FIRST_NAP_NANOSECONDS << *naps}, NULL);
    if (*naps < NAP_DOUBLINGS) ++*naps;
}

/* A probe that finds nothing lets MPI make progress, so a second one may find what that brought in. */
bool wire_peek(int rank, int tag, Envelope *envelope) {
    int found = 0;
    MPI_Status status;
    pthread_mutex_lock(&lock);
    MPI_Iprobe(rank, tag, MPI_COMM_WORLD, &found, &status);
    if (!found) MPI_Iprobe(rank, tag, MPI_COMM_WORLD, &found, &status);
    if (found) {
        *envelope = (Envelope){.rank = status.MPI_SOURCE, .tag = status.MPI_TAG};
        MPI_Get_count(&status, MPI_BYTE, &envelope->size);
    }
    pthread_mutex_unlock(&lock);
    return found;
}

void wire_tell(int rank, int tag, const void *bytes, size_t size) {
    pthread_mutex_lock(&lock);
    MPI_Send(bytes, (int)size, MPI_BYTE, rank, tag, MPI_COMM_WORLD);
    pthread_mutex_unlock(&lock);
}

void wire_hear(int rank, int tag, void *bytes, size_t size) {
    Envelope envelope;
    for (int naps = 0; !wire_peek(rank, tag, &envelope);) wire_nap(&naps);
    pthread_mutex_lock(&lock);
    MPI_Recv(bytes, (int)size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    pthread_mutex_unlock(&lock);
}

void transfer_send(Transfer *transfer, int rank, int tag) {
    pthread_mutex_lock(&lock);
    MPI_Isend(transfer->parcel.bytes, transfer->parcel.size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &transfer->request);
    pthread_mutex_unlock(&lock);
    transfer->is_under_way = true;
}

bool transfer_receive(Transfer *transfer, Envelope envelope) {
    if (!parcel_resize(&transfer->parcel, envelope.size)) return false;
    pthread_mutex_lock(&lock);
    MPI_Irecv(transfer->parcel.bytes, envelope.size, MPI_BYTE, envelope.rank, envelope.tag, MPI_COMM_WORLD,
              &transfer->request);
    pthread_mutex_unlock(&lock);
    transfer->is_under_way = true;
    return true;
}

bool transfer_is_done(Transfer *transfer) {
    if (!transfer->is_under_way) return true;
    int done = 0;
    pthread_mutex_lock(&lock);
    MPI_Test(&transfer->request, &done, MPI_STATUS_IGNORE);
    pthread_mutex_unlock(&lock);
    transfer->is_under_way = !done;
    return done;
}

void transfer_finish(Transfer *transfer) {
    for (int naps = 0; !transfer_is_done(transfer);) wire_nap(&naps);
}
