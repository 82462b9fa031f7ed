//! The names of Fortran's own functions and subroutines, gfortran's extensions among them.

use std::sync::OnceLock;

use foldhash::HashSet;

const NAMES: &str = "\
abort abs access achar acos acosd acosh adjustl adjustr aimag aint alarm algama all allocated alog alog10 amax0 amax1 \
amin0 amin1 amod and anint any asin asind asinh associated atan atan2 atan2d atand atanh backtrace besj0 besj1 besjn \
bessel_j0 bessel_j1 bessel_jn bessel_y0 bessel_y1 bessel_yn besy0 besy1 besyn bge bgt bit_size ble blt btest cabs ccos \
ccotan cdabs cdcos cdexp cdlog cdsin cdsqrt ceiling cexp char chdir chmod clog cmplx command_argument_count complex \
conjg cos cosd cosh cotan cotand count cpu_time cshift csin csqrt ctime dabs dacos dacosd dacosh dasin dasind dasinh \
datan datan2 datan2d datand datanh date_and_time dbesj0 dbesj1 dbesjn dbesy0 dbesy1 dbesyn dble dcmplx dconjg dcos \
dcosd dcosh dcotan dcotand ddim derf derfc dexp dfloat dgamma digits dim dimag dint dlgama dlog dlog10 dmax1 dmin1 dmod \
dnint dot_product dprod dreal dshiftl dshiftr dsign dsin dsind dsinh dsqrt dtan dtand dtanh dtime eoshift epsilon erf \
erfc erfc_scaled etime execute_command_line exit exp exponent fdate fget fgetc findloc float floor flush fnum fput \
fputc fraction free fseek fstat ftell gamma gerror get_command get_command_argument get_environment_variable getarg \
getcwd getenv getgid getlog getpid getuid gmtime hostnm huge hypot iabs iachar iall iand iany iargc ibclr ibits ibset \
ichar idate idim idint idnint ieor ierrno ifix imag imagpart index int int2 int8 ior iparity irand is_contiguous \
is_iostat_end is_iostat_eor isatty ishft ishftc isign isnan itime kill kind lbound leadz len len_trim lgamma lge lgt \
link lle llt lnblnk loc log log10 log_gamma logical long lshift lstat ltime malloc maskl maskr matmul max max0 max1 \
maxexponent maxloc maxval mclock mclock8 merge merge_bits min min0 min1 minexponent minloc minval mod modulo move_alloc \
mvbits nearest new_line nint norm2 not null num_images or pack parity perror popcnt poppar precision present product \
radix ran rand random_init random_number random_seed range rank real realpart rename repeat reshape rrspacing rshift \
scale scan secnds second selected_char_kind selected_int_kind selected_real_kind set_exponent shape shifta shiftl shiftr \
short sign signal sin sind sinh size sizeof sleep sngl spacing spread sqrt srand stat storage_size sum symlnk system \
system_clock tan tand tanh this_image time time8 tiny trailz transfer transpose trim ttynam ubound umask unlink unpack \
verify xor zabs zcos zcotan zexp zlog zsin zsqrt";

pub fn is_intrinsic(name: &[u8]) -> bool {
    static SET: OnceLock<HashSet<&[u8]>> = OnceLock::new();
    let set = SET.get_or_init(|| NAMES.split(' ').map(str::as_bytes).collect());
    set.contains(name.to_ascii_lowercase().as_slice())
}
