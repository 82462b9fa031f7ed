# An entry, an alternate return, and escapes that run over several cards.
   subroutine s (a, n, *)
   integer a (2, ARB), n, Count
   save Count
   data Count /0/
   procedure bump { Count += 1; if (Count > 2) return 1 }
   bump
   n = a (1, 2) + Count
   return
   entry other_entry (n)
   bump
   n = -Count
   end
   block_data
   common /Shared_block/ Big_value
   integer Big_value
   data Big_value /42/
   end
   program Main_program
   common /Sharedblock/ Bigvalue
   integer Bigvalue, m (2, 2), k
   data m /1, 2, 3, 4/
   call s (m, k, $10); print *, k
   call other_entry (k); print *, k
   call s (m, k, $10); print *, "no"
10 print *, Bigvalue
%  print *, 'a very long escaped line that goes well beyond the seventy-two columns of a card', 1
%print *, 'split
%&here'
   if (k < 0) %print *, 'guarded'
   else %print *, 'no'
%do k = 1, 2
   repeat break
   print *, k
%end do
   end
