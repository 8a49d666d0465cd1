// Preloaded by the tests, this gives a process the faults of a cluster's file system. FAULT names one:
//   noflock     flock fails, as under Lustre's mount option of that name
//   localflock  flock always succeeds, as it does between two nodes under that option
//   stale       workers get ESTALE from the ledger, as on NFS once another machine has replaced it
//   stale-once  the same, until they open it again
//   stale-deck  reading any .dat file gives ESTALE after its first block
//   no-moves    a rename from one folder to another fails
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static pid_t first_process;

__attribute__((constructor)) static void start(void) {
  first_process = getpid();
}

static int has_fault(const char* name) {
  const char* fault = getenv("FAULT");
  return fault != NULL && strcmp(fault, name) == 0;
}

static int fail_with(int error) {
  errno = error;
  return -1;
}

static int path_holds(int descriptor, const char* part) {
  char link[64];
  char path[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return readlink(link, path, sizeof path - 1) > 0 && strstr(path, part) != NULL;
}

int flock(int descriptor, int operation) {
  if (has_fault("noflock")) return fail_with(ENOSYS);
  return has_fault("localflock") ? 0 : (int)syscall(SYS_flock, descriptor, operation);
}

ssize_t pread(int descriptor, void* bytes, size_t count, off_t offset) {
  static int failures;
  const int is_stale = has_fault("stale") || (has_fault("stale-once") && failures == 0);
  if (is_stale && getpid() != first_process && path_holds(descriptor, "/.rotordeck/ledger")) {
    ++failures;
    return fail_with(ESTALE);
  }
  return syscall(SYS_pread64, descriptor, bytes, count, offset);
}

ssize_t read(int descriptor, void* bytes, size_t count) {
  if (has_fault("stale-deck") && path_holds(descriptor, ".dat") && lseek(descriptor, 0, SEEK_CUR) > 0) {
    return fail_with(ESTALE);
  }
  return syscall(SYS_read, descriptor, bytes, count);
}

int rename(const char* from, const char* to) {
  const size_t folder = strrchr(from, '/') - from + 1;
  if (has_fault("no-moves") && (strncmp(from, to, folder) != 0 || strchr(to + folder, '/') != NULL)) {
    return fail_with(EXDEV);
  }
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
