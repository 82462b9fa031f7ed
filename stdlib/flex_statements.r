# The start and the end of FLEX's I/O statements, and their controls.

module flex_statements
   use flex_records
   implicit none

contains

   subroutine start_statement(new_task, unit)
      integer new_task, unit
      call enter(new_task, stream_of(unit))
      call begin_record(streams(now))
      streams(now)%after_comma = .true.
   end subroutine

   # A statement without a unit goes on where the last of its kind stopped.
   subroutine continue_statement(new_task)
      integer new_task, s
      s = latest(new_task)
      if (s == 0 & new_task == READING)
         call start_statement(READING, CARD_READER)
      else if (s == 0 & new_task == WRITING)
         call start_statement(WRITING, PRINTER)
      else if (s == 0)
         call give_up('the first INPUT and the first OUTPUT need a unit')
      else {
         call enter(new_task, s)
         if (streams(s)%task != task | !streams(s)%has_record)
            call begin_record(streams(s))
      }
   end subroutine

   subroutine next_record(it)
      type(stream) it
      if (!is_inward())
         it%has_record = .true.
      call begin_record(it)
   end subroutine

   # A column holds one character, which in UTF-8 may be several bytes.
   subroutine move_to_column(it, column)
      type(stream) it
      integer column, left, code
      it%passed = 0
      for (left = column - 1; left > 0 & it%passed < it%filled; left -= 1) {
         it%passed += 1
         if (ichar(it%record(it%passed:it%passed)) < 194)
            next
         for ( ; it%passed < it%filled; it%passed += 1) {
            code = ichar(it%record(it%passed + 1:it%passed + 1))
            if (code < 128 | code >= 192)
               break
         }
      }
      it%passed += left
   end subroutine

end module

subroutine flex_read(unit)
   use flex_statements
   implicit none
   integer unit
   call start_statement(READING, unit)
end

subroutine flex_write(unit)
   use flex_statements
   implicit none
   integer unit
   call start_statement(WRITING, unit)
end

subroutine flex_input(unit)
   use flex_statements
   implicit none
   integer unit
   call start_statement(INPUTTING, unit)
end

subroutine flex_output(unit)
   use flex_statements
   implicit none
   integer unit
   call start_statement(OUTPUTTING, unit)
end

subroutine flex_read_on
   use flex_statements
   call continue_statement(READING)
end

subroutine flex_write_on
   use flex_statements
   call continue_statement(WRITING)
end

subroutine flex_input_on
   use flex_statements
   call continue_statement(INPUTTING)
end

subroutine flex_output_on
   use flex_statements
   call continue_statement(OUTPUTTING)
end

subroutine flex_end
   use flex_records
   call leave()
end

# Ends the records that are being written, before Fortran's own I/O on the same units.
subroutine flex_flush
   use flex_records
   call flex_finish()
end

subroutine flex_blank(n)
   use flex_statements
   implicit none
   integer n
   if (n > 0 & is_inward())
      streams(now)%passed += n
   else if (n > 0)
      call put(streams(now), repeat(' ', n))
end

subroutine flex_column(n)
   use flex_statements
   implicit none
   integer n
   if (n > 0) {
      call catch_up(streams(now))
      call move_to_column(streams(now), n)
   }
end

subroutine flex_skip(n)
   use flex_statements
   implicit none
   integer n, i
   if (n == 0)
      streams(now)%passed = 0
   do i = 1, n
      call next_record(streams(now))
end

subroutine flex_page(n)
   use flex_statements
   implicit none
   integer n
   if (n > 0 & !is_inward()) {
      if (streams(now)%filled > 0)
         call next_record(streams(now))
      streams(now)%has_record = .true.
      streams(now)%passed = 0
      streams(now)%new_pages += n
   }
end
