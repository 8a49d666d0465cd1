! gfortran's own reading and writing, for fortran_test.cpp. Each input line is a letter, a format in
! 24 columns, and then a field (R, I), a list (L), or the bits of a number in hexadecimal (W, N).
program oracle
  implicit none
  character(200) :: line, text
  real(8) :: x, list(5)
  integer(8) :: n
  integer :: status

  do
    read (*, '(A)', iostat=status) line
    if (status /= 0) exit
    select case (line(1:1))
    case ('R')
      read (line(26:), line(2:25), iostat=status) x
      if (status == 0) write (*, '(ES26.17E3)') x
    case ('I')
      read (line(26:), line(2:25), iostat=status) n
      if (status == 0) write (*, '(I20)') n
    case ('L')
      list = -7
      read (line(26:), *, iostat=status) list
      if (status == 0) write (*, '(5ES26.17E3)') list
    case ('W', 'N')
      read (line(26:), '(Z16)') n
      if (line(1:1) == 'W') write (text, line(2:25)) transfer(n, x)
      if (line(1:1) == 'N') write (text, line(2:25)) n
      write (*, '(A)') trim(text)
    end select
    if (status /= 0) write (*, '(A)') 'refused'
  end do
end program
