# FLEX's streams. Each unit has one record in hand, which statement after statement may fill or empty.

module flex_records
   use, intrinsic :: iso_c_binding, only: c_funloc, c_funptr, c_int
   use, intrinsic :: iso_fortran_env, only: error_unit
   implicit none

   integer, parameter :: READING = 1, WRITING = 2, INPUTTING = 3, OUTPUTTING = 4
   integer, parameter :: CARD_READER = 5, PRINTER = 6

   type stream
      integer :: unit = 0
      integer :: task = 0                  # that of the last statement on this unit
      logical :: has_record = .false.
      character(:), allocatable :: record
      integer :: filled = 0, passed = 0    # how much of the record has text, and how much is behind
      integer :: shown = 0                 # how much of it has gone out as a prompt
      integer :: new_pages = 0             # that go before it
      integer :: due = 0                   # how many records must be fetched before the next value
      integer :: fetched = 0
      logical :: after_comma = .false.
   end type

   type(stream), allocatable :: streams(:)
   integer :: latest(4) = 0                # the stream that each task continues
   integer :: now = 0, task = 0            # those of the statement in progress
   # A routine or a function in a statement's list may have statements of its own.
   integer, allocatable :: outer(:)
   integer :: depth = 0

   interface
      function at_exit(routine) bind(c, name='atexit')
         import :: c_funptr, c_int
         type(c_funptr), value :: routine
         integer(c_int) :: at_exit
      end function
   end interface

contains

   subroutine give_up(message)
      character(*) message
      integer s, status
      if (allocated(streams))
         for (s = 1; s <= size(streams); s += 1)
            if (streams(s)%task == WRITING & streams(s)%filled > 0)
               call send(streams(s), status)
            else if (streams(s)%task == WRITING)
               streams(s)%has_record = .false.
      flush(PRINTER, iostat=status)
      write(error_unit, '(2a)') 'FLEX error: ', message
      flush(error_unit)
      stop 1
   end subroutine

   function decimal(n)
      integer n
      character(11) decimal
      write(decimal, '(i0)') n
   end function

   subroutine give_up_at(it, message)
      type(stream) it
      character(*) message
      if (is_inward() & it%fetched > 0)
         call give_up('unit ' // trim(decimal(it%unit)) // ', record ' // trim(decimal(it%fetched)) // ': ' // message)
      call give_up('unit ' // trim(decimal(it%unit)) // ': ' // message)
   end subroutine

   logical function is_inward()
      return (task == READING | task == INPUTTING)
   end function

   logical function is_binary()
      return (task == INPUTTING | task == OUTPUTTING)
   end function

   # However the program ends, its last records go out.
   subroutine flex_finish() bind(c)
      integer s
      if (allocated(streams))
         for (s = 1; s <= size(streams); s += 1)
            call end_record(streams(s))
   end subroutine

   integer function stream_of(unit)
      integer unit, s
      type(stream), allocatable :: more(:)
      if (!allocated(streams)) {
         allocate(streams(0), outer(16))
         if (at_exit(c_funloc(flex_finish)) != 0)
            call give_up('the last record could not be arranged for')
      }
      for (s = 1; s <= size(streams); s += 1)
         if (streams(s)%unit == unit)
            return (s)
      allocate(more(s))
      more(:s - 1) = streams
      more(s)%unit = unit
      more(s)%record = repeat(' ', 256)
      call move_alloc(more, streams)
      return (s)
   end function

   subroutine enter(new_task, s)
      integer new_task, s
      if (depth + 2 > size(outer))
         outer = [outer, outer]
      outer(depth + 1) = task
      outer(depth + 2) = now
      depth += 2
      task = new_task
      now = s
      latest(task) = now
   end subroutine

   subroutine leave()
      if (depth > 0) {
         depth -= 2
         task = outer(depth + 1)
         now = outer(depth + 2)
      }
      if (task != 0)
         latest(task) = now
   end subroutine

   # FLEX has no REWIND, so a unit that has been written is read from its start.
   subroutine begin_record(it)
      type(stream) it
      integer status
      call end_record(it)
      if (is_inward() & (it%task == WRITING | it%task == OUTPUTTING)) {
         if (it%unit == PRINTER | it%unit == error_unit)
            call give_up_at(it, 'this unit can only be written')
         rewind(it%unit, iostat=status)
         it%due = 0
         it%fetched = 0
      }
      it%task = task
      it%has_record = .true.
      it%filled = 0
      it%passed = 0
      if (is_inward())
         it%due += 1
   end subroutine

   subroutine end_record(it)
      type(stream) it
      integer status
      if (it%task == WRITING | it%task == OUTPUTTING) {
         call send(it, status)
         if (status != 0)
            call give_up('unit ' // trim(decimal(it%unit)) // ': the record cannot be written')
      }
   end subroutine

   subroutine send(it, status)
      type(stream) it
      integer status
      status = 0
      if (it%has_record & it%task == OUTPUTTING)
         write(it%unit, iostat=status) it%filled, it%record(:it%filled)
      else if (it%has_record)
         write(it%unit, '(2a)', iostat=status) repeat(achar(12), it%new_pages), it%record(it%shown + 1:it%filled)
      it%has_record = .false.
      it%filled = 0
      it%passed = 0
      it%shown = 0
      it%new_pages = 0
   end subroutine

   # Someone may be waiting to see a question before they answer it.
   subroutine show_prompt(it)
      type(stream) it
      if (it%unit == PRINTER & it%task == WRITING & it%filled > it%shown) {
         write(it%unit, '(2a)', advance='no') repeat(achar(12), it%new_pages), it%record(it%shown + 1:it%filled)
         it%shown = it%filled
         it%new_pages = 0
      }
   end subroutine

   subroutine make_room(it, needed)
      type(stream) it
      integer needed
      if (needed > len(it%record))
         it%record = it%record // repeat(' ', needed)
   end subroutine

   subroutine put(it, text)
      type(stream) it
      character(*) text
      if (it%passed < it%shown) {
         # What has gone out cannot be changed, so the whole line is written again.
         write(it%unit, '(a)') ''
         it%shown = 0
      }
      call make_room(it, it%passed + len(text))
      it%record(it%filled + 1:it%passed) = ' '
      it%record(it%passed + 1:it%passed + len(text)) = text
      it%passed += len(text)
      it%filled = max(it%filled, it%passed)
      it%has_record = .true.
   end subroutine

   # Records are fetched only when they are needed, so that a final SKIP does not run into the end of the file.
   subroutine catch_up(it)
      type(stream) it
      integer s, status
      for ( ; it%due > 0; it%due -= 1) {
         for (s = 1; s <= size(streams) & it%unit == CARD_READER; s += 1)
            if (s != now)
               call show_prompt(streams(s))
         it%fetched += 1
         if (is_binary())
            call fetch_bytes(it, status)
         else
            call fetch_line(it, status)
         if (is_iostat_end(status))
            call give_up_at(it, 'end of file')
         if (status != 0)
            call give_up_at(it, 'the record cannot be read')
      }
   end subroutine

   subroutine fetch_line(it, status)
      type(stream) it
      integer status, got
      character(3), parameter :: BYTE_ORDER_MARK = char(239) // char(187) // char(191)
      it%filled = 0
      repeat {
         got = 0
         call make_room(it, it%filled + 256)
         read(it%unit, '(a)', advance='no', size=got, iostat=status) it%record(it%filled + 1:it%filled + 256)
         it%filled += got
      } until (status != 0)
      if (is_iostat_eor(status) | (is_iostat_end(status) & it%filled > 0))
         status = 0
      if (it%fetched == 1 & it%filled >= 3 & it%record(:3) == BYTE_ORDER_MARK) {
         it%record(:it%filled) = it%record(4:it%filled)
         it%filled -= 3
      }
   end subroutine

   # An unformatted record starts with its size.
   subroutine fetch_bytes(it, status)
      type(stream) it
      integer status
      read(it%unit, iostat=status) it%filled
      if (status == 0 & it%filled < 0)
         status = 1
      if (status == 0) {
         call make_room(it, it%filled)
         backspace(it%unit)
         read(it%unit, iostat=status) it%filled, it%record(:it%filled)
      }
   end subroutine

   # Writes or reads the bytes of one unformatted value.
   subroutine move_bytes(bytes)
      character(*) bytes
      if (!is_inward()) {
         call put(streams(now), bytes)
         return
      }
      call catch_up(streams(now))
      if (streams(now)%passed + len(bytes) > streams(now)%filled)
         call give_up_at(streams(now), 'INPUT wants more than the record holds')
      bytes = streams(now)%record(streams(now)%passed + 1:)
      streams(now)%passed += len(bytes)
   end subroutine

end module
