C     The plain subroutines, called as an old code would call them.
      PROGRAM FIXED
      INTEGER H, OLD, WRONG, IERR, N, I
      DOUBLE PRECISION Q(1), V(1), REACH(1000)
      CHARACTER(LEN=200) TEXT
C
      CALL TWLOAD(H, 'absent.toml', IERR)
      CALL TWMSG(TEXT)
      CALL CHECK(IERR .EQ. 4 .AND. H .EQ. 0, 'a missing file')
      CALL CHECK(INDEX(TEXT, 'absent.toml') .GT. 0, 'its message')
      TEXT = 'tests/scenario/case.toml'
      CALL TWLOAD(H, TEXT, IERR)
      CALL CHECK(IERR .EQ. 0, 'load')
      CALL TWOPT(H, 'time.step', '100', IERR)
      CALL CHECK(IERR .EQ. 0, 'an option')
      CALL TWSET(H, 'lateral.runoff.discharge', 2D0, IERR)
      CALL TWOPEN(H, 'results', IERR)
      CALL CHECK(IERR .EQ. 3, 'no results before initialisation')
      CALL TWINIT(H, IERR)
      CALL TWRUN(H, 600D0, IERR)
      Q(1) = 5D0
      CALL TWPUT(H, 'lateral.discharge', Q, 1, IERR)
      CALL TWRUN(H, 1000D0, IERR)
      CALL TWGET(H, 'lateral.volume', V, 1, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. ABS(V(1) - 3200D0) .LT. 1D-6,
     &           'the volume is 2 * 600 + 5 * 400')
      CALL TWFIND(H, 'station', 'quay', I, IERR)
      CALL CHECK(I .EQ. 2, 'indices count from 1')
      CALL TWSIZE(H, 'network.reach', N, IERR)
      CALL CHECK(N .GT. 2 .AND. N .LT. 1000, 'a size')
      CALL TWGET(H, 'network.reach', REACH, N, IERR)
      CALL CHECK(NINT(REACH(N)) .EQ. 2, 'reaches count from 1')
      CALL TWGET(H, 'network.reach', REACH, -1, IERR)
      CALL CHECK(IERR .EQ. 1, 'a wrong size')
C
      OLD = H
      CALL TWFREE(H, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. H .EQ. 0, 'free')
      CALL TWLOAD(H, TEXT, IERR)
      CALL TWINIT(OLD, IERR)
      CALL CHECK(IERR .EQ. 1, 'a stale handle, after a new load')
      CALL TWFREE(OLD, IERR)
      CALL CHECK(IERR .EQ. 1, 'freeing twice')
      DO 10 WRONG = -2, 2
        CALL TWRUN(WRONG, 1D0, IERR)
        CALL CHECK(IERR .EQ. 1, 'a wrong handle')
   10 CONTINUE
      CALL TWMSG(TEXT)
      CALL CHECK(INDEX(TEXT, 'destroyed') .GT. 0, 'its message')
      CALL TWFREE(H, IERR)
      CALL CHECK(IERR .EQ. 0, 'the new model was left alone')
      END
C
      SUBROUTINE CHECK(OK, CLAIM)
      LOGICAL OK
      CHARACTER(LEN=*) CLAIM
      IF (OK) RETURN
      WRITE (*, *) 'Failed: ', CLAIM
      STOP 2
      END
