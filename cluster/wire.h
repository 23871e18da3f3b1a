/* All calls of MPI. Any thread may make them. No wait spins, because ranks may share a core. A failure inside MPI ends
 * the whole job. */
#ifndef CLUSTER_WIRE_H
#define CLUSTER_WIRE_H

#include "bnb/parallel/parcel.h"

#include <mpi.h>

enum { SUPERVISOR = 0, ANY_RANK = MPI_ANY_SOURCE, ANY_TAG = MPI_ANY_TAG };

/* False if this MPI cannot be called from several threads in turn. */
bool wire_open(int *count, char ***arguments);
void wire_close(void);
/* Ends all ranks. */
void wire_abort(int exit_code);
int wire_rank(void);
int wire_ranks(void);

/* Sleeps, for longer as *naps grows; the caller sets that to 0 when something has happened. */
void wire_nap(int *naps);

typedef struct {
    int rank, tag, size;
} Envelope;

/* Whether such a message has arrived. It stays to be received. */
bool wire_peek(int rank, int tag, Envelope *envelope);

/* Small messages of a known size; these wait. */
void wire_tell(int rank, int tag, const void *bytes, size_t size);
void wire_hear(int rank, int tag, void *bytes, size_t size);

/* A parcel on its way in or out. Zeroed, it is ready for use. */
typedef struct {
    Parcel parcel;
    MPI_Request request;
    bool is_under_way;
} Transfer;

void transfer_send(Transfer *transfer, int rank, int tag);
/* False without memory. */
bool transfer_receive(Transfer *transfer, Envelope envelope);
/* Whether the parcel may be touched again. */
bool transfer_is_done(Transfer *transfer);
void transfer_finish(Transfer *transfer);

#endif
