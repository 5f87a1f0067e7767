import { lazy } from "@deplark/bazel";

const CPP = `algorithm any array atomic barrier bit bitset cassert ccomplex cctype cerrno cfenv cfloat
  charconv chrono cinttypes ciso646 climits clocale cmath codecvt compare complex concepts
  condition_variable contracts coroutine csetjmp csignal cstdalign cstdarg cstdbool cstddef cstdint
  cstdio cstdlib cstring ctgmath ctime cuchar cwchar cwctype debugging deque exception execution
  expected filesystem flat_map flat_set format forward_list fstream functional future generator
  hazard_pointer hive initializer_list inplace_vector iomanip ios iosfwd iostream istream iterator
  latch limits linalg list locale map mdspan memory memory_resource meta mutex new numbers numeric
  optional ostream print queue random ranges ratio rcu regex scoped_allocator semaphore set
  shared_mutex simd source_location span spanstream sstream stack stacktrace stdexcept stdfloat
  stop_token streambuf string string_view strstream syncstream system_error text_encoding thread
  tuple type_traits typeindex typeinfo unordered_map unordered_set utility valarray variant vector
  version`;

// The lists below leave out the ending `.h`.

const C = `assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal
  stdalign stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string
  tgmath threads time uchar wchar wctype`;

const UNIX = `aio alloca arpa/inet byteswap cpio dirent dlfcn elf endian err error execinfo fcntl
  features fmtmsg fnmatch fts ftw getopt glob grp iconv ifaddrs langinfo libgen link malloc memory
  mntent monetary mqueue net/if netdb netinet/in netinet/tcp nl_types paths poll pthread pthread_np
  pty pwd regex resolv sched search semaphore spawn strings sys/auxv sys/epoll sys/eventfd sys/file
  sys/ioctl sys/ipc sys/mman sys/msg sys/param sys/prctl sys/resource sys/select sys/sem sys/shm
  sys/socket sys/stat sys/statvfs sys/syscall sys/time sys/times sys/types sys/uio sys/un
  sys/utsname sys/wait syscall sysexits syslog tar termios ucontext unistd utime utmp utmpx wordexp`;

const WINDOWS = `bcrypt conio crtdbg dbghelp direct io objbase process psapi share shellapi shlobj
  shlwapi tchar winapifamily winbase wincrypt windows Windows winerror winsock winsock2 winternl
  ws2tcpip`;

const COMPILERS = `altivec arm_acle arm_neon arm_sve Availability cpuid cxxabi emmintrin immintrin
  intrin nmmintrin omp pmmintrin smmintrin TargetConditionals tmmintrin unwind wmmintrin x86intrin
  xmmintrin`;

const SYSTEM_DIRECTORY =
  /^(?:android|arpa|asm|bits|experimental|ext|libkern|linux|mach|mach-o|machine|net|netinet|sanitizer|sys)\//;

const names = lazy((): ReadonlySet<string> => {
  const stems = [C, UNIX, WINDOWS, COMPILERS].flatMap((list) => list.split(/\s+/));
  return new Set([...CPP.split(/\s+/), ...stems.map((stem) => `${stem}.h`)]);
});

/** Whether a header comes with the language, the compiler or a common operating system. */
export function isStandard(name: string): boolean {
  return names().has(name);
}

/** Whether a header lies in a directory of the system. A workspace may have one of the same name. */
export function isInSystemDirectory(name: string): boolean {
  return SYSTEM_DIRECTORY.test(name);
}
