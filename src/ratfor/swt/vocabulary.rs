//! The words of Fortran that renaming must know.

/// Keywords too long to be left alone as short names are.
const LONG_KEYWORDS: &str = "backspace blockdata character complex continue dimension \
    doublecomplex doubleprecision endfile equivalence external function implicit inquire integer \
    intrinsic logical namelist parameter program recursive shortcall stackheader subroutine";

/// The statements that can be one word, or one word and a parenthesis.
const BARE_STATEMENTS: &str = "allocate backspace close continue cycle deallocate else endfile \
    exit flush goto inquire open pause read rewind stop write";

/// The other keywords that can start a statement without a parenthesis after them.
const LEADING_KEYWORDS: &str = "assign call common data double end enddo endif go print real save";

const TRANSFERS: &str = "backspace close endfile flush inquire open read rewind write";

const SPECIFIERS: &str = "access action advance blank decimal delim direct encoding end eor err \
    exist file fmt form formatted iomsg iostat name named newunit nextrec nml number opened pad \
    pos position rec recl sequential size status unformatted unit";

/// The standard's intrinsic procedures, and the long-named ones that GNU Fortran adds.
const INTRINSICS: &str = "abs achar acos acosh adjustl adjustr aimag aint algama all allocated \
    alog alog10 amax0 amax1 amin0 amin1 amod anint any asin asinh associated atan atan2 atanh \
    atomic_add atomic_and atomic_cas atomic_define atomic_or atomic_ref atomic_xor backtrace \
    bessel_j0 bessel_j1 bessel_jn bessel_y0 bessel_y1 bessel_yn bge bgt bit_size ble blt btest \
    cabs ccos ceiling cexp char clog cmplx co_broadcast co_max co_min co_reduce co_sum \
    command_argument_count conjg cos cosh count cpu_time cshift csin csqrt dabs dacos dasin datan \
    datan2 date_and_time dble dcos dcosh ddim dexp digits dim dint dlog dlog10 dmax1 dmin1 dmod \
    dnint dot_product dprod dshiftl dshiftr dsign dsin dsinh dsqrt dtan dtanh eoshift epsilon erf \
    erfc erfc_scaled event_query execute_command_line exp exponent extends_type_of failed_images \
    findloc float floor fraction gamma get_command get_command_argument get_environment_variable \
    get_team huge hypot iabs iachar iall iand iany ibclr ibits ibset ichar idim idint idnint ieor \
    ifix image_index image_status imagpart index int ior iparity is_contiguous is_iostat_end \
    is_iostat_eor ishft ishftc isign kind lbound lcobound leadz len len_trim lge lgt lle llt log \
    log10 log_gamma maskl maskr matmul max max0 max1 maxexponent maxloc maxval mclock8 merge \
    merge_bits min min0 min1 minexponent minloc minval mod modulo move_alloc mvbits nearest \
    new_line nint norm2 not null num_images pack parity popcnt poppar precision present product \
    radix random_init random_number random_seed range rank real realpart repeat reshape rrspacing \
    same_type_as scale scan selected_char_kind selected_int_kind selected_real_kind set_exponent \
    shape shifta shiftl shiftr sign sin sinh size sngl spacing spread sqrt stopped_images \
    storage_size sum system_clock tan tanh team_number this_image tiny trailz transfer transpose \
    trim ubound ucobound unpack verify";

/// The short-named functions that GNU Fortran adds, as far as old programs use them.
const EXTENSIONS: &str = "and dcmplx dconjg dfloat dimag dreal iargc irand isnan lnblnk loc lshift \
    or rand rshift secnds second time xor";

/// `index` is the library's in this dialect.
pub fn is_intrinsic(word: &[u8]) -> bool {
    word != b"index" && (holds(INTRINSICS, word) || holds(EXTENSIONS, word))
}

pub fn long_keywords() -> impl Iterator<Item = &'static str> {
    LONG_KEYWORDS.split(' ')
}

pub fn intrinsics() -> impl Iterator<Item = &'static str> {
    INTRINSICS.split(' ')
}

pub fn is_bare_statement(word: &[u8]) -> bool {
    holds(BARE_STATEMENTS, word)
}

pub fn is_leading_keyword(word: &[u8]) -> bool {
    [BARE_STATEMENTS, LEADING_KEYWORDS, LONG_KEYWORDS].iter().any(|list| holds(list, word))
}

/// Whether a statement that starts with `word` goes on with a list such as `(6, err=10)`.
pub fn is_transfer(word: &[u8]) -> bool {
    holds(TRANSFERS, word)
}

pub fn is_specifier(word: &[u8]) -> bool {
    holds(SPECIFIERS, word)
}

fn holds(list: &str, word: &[u8]) -> bool {
    list.split(' ').any(|known| known.as_bytes() == word)
}
