package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

func secret(letter string) keys.Secret {
	return testenv.Must(keys.ParseSecret([]byte(strings.Repeat(letter, 32))))
}

func over(backend Backend, sealing ...keys.Secret) *Store {
	if sealing == nil {
		sealing = []keys.Secret{secret("s")}
	}
	return New(backend, secret("s"), NewSealer("store sealing", sealing...))
}

func fresh(s *Store) Entry { return Entry{s.Key("test", rand.Text()), time.Hour} }

func want(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

var contract = map[string]func(*testing.T, *Store){
	"of many owners, one gets a claim and can repeat it": func(t *testing.T, s *Store) {
		claim, winners := fresh(s), make(chan string, 16)
		var owners sync.WaitGroup
		for range cap(winners) {
			owners.Go(func() {
				owner := rand.Text()
				if err := s.Claim(t.Context(), claim, owner); err == nil {
					winners <- owner
				} else if !errors.Is(err, ErrSeen) {
					t.Error(err)
				}
			})
		}
		owners.Wait()
		if len(winners) != 1 {
			t.Fatalf("%d owners got the claim", len(winners))
		}
		testenv.OK(t, s.Claim(t.Context(), claim, <-winners))
	},
	"of many who redeem a record, one sets each mark": func(t *testing.T, s *Store) {
		record, shared := fresh(s), fresh(s)
		testenv.OK(t, s.Put(t.Context(), record, []byte("value"), nil))
		var callers sync.WaitGroup
		var first atomic.Int64
		for range 16 {
			callers.Go(func() {
				value, seen, err := s.Redeem(t.Context(), record.Key, fresh(s), shared)
				if err != nil || string(value) != "value" || seen[0] {
					t.Errorf("got %q, %v and %v", value, seen, err)
				} else if !seen[1] {
					first.Add(1)
				}
			})
		}
		callers.Wait()
		if first.Load() != 1 {
			t.Errorf("%d callers set the mark", first.Load())
		}
		want(t, s.Mark(t.Context(), shared), ErrSeen)

		testenv.Must(s.Take(t.Context(), record.Key))
		later := fresh(s)
		if value, seen, err := s.Redeem(t.Context(), record.Key, shared, later); value != nil || !seen[0] || err != nil {
			t.Errorf("without a record, got %q, %v and %v", value, seen, err)
		}
		testenv.OK(t, s.Mark(t.Context(), later))
	},
	"a redemption that is sent twice is no replay": func(t *testing.T, s *Store) {
		owner, marks := fresh(s).Key, []Entry{fresh(s)}
		for range 2 {
			if _, seen, err := s.Backend.Redeem(t.Context(), fresh(s).Key, owner, marks); err != nil || seen[0] {
				t.Errorf("got %v and %v", seen, err)
			}
		}
	},
	"a record is read many times and taken once": func(t *testing.T, s *Store) {
		testenv.OK(t, s.Backend.Ping(t.Context()))
		record, value := fresh(s), []byte("\x00binary\xff")
		_, err := s.Get(t.Context(), record.Key)
		want(t, err, ErrNotFound)
		testenv.OK(t, s.Put(t.Context(), record, value, nil))
		for _, got := range [][]byte{testenv.Must(s.Get(t.Context(), record.Key)), testenv.Must(s.Take(t.Context(), record.Key))} {
			if !bytes.Equal(got, value) {
				t.Errorf("got %q", got)
			}
		}
		_, err = s.Take(t.Context(), record.Key)
		want(t, err, ErrNotFound)
	},
	"of many callers, one takes a record and one sets a mark": func(t *testing.T, s *Store) {
		for range 20 {
			record, mark := fresh(s), fresh(s)
			testenv.OK(t, s.Put(t.Context(), record, []byte("x"), nil))
			var (
				callers             sync.WaitGroup
				taken, marked, seen atomic.Int32
			)
			for range 16 {
				callers.Go(func() {
					if _, err := s.Take(t.Context(), record.Key); err == nil {
						taken.Add(1)
					}
					if err := s.Put(t.Context(), fresh(s), []byte("x"), &mark); err == nil {
						marked.Add(1)
					} else if errors.Is(err, ErrSeen) {
						seen.Add(1)
					}
				})
			}
			callers.Wait()
			if taken.Load() != 1 || marked.Load() != 1 || seen.Load() != 15 {
				t.Fatalf("taken %d times, marked %d times, seen %d times", taken.Load(), marked.Load(), seen.Load())
			}
		}
	},
	"a mark outlives its record, and a replay leaves no record": func(t *testing.T, s *Store) {
		first, second, mark := fresh(s), fresh(s), fresh(s)
		testenv.OK(t, s.Put(t.Context(), first, []byte("x"), &mark))
		testenv.Must(s.Take(t.Context(), first.Key))
		want(t, s.Put(t.Context(), second, []byte("x"), &mark), ErrSeen)
		_, err := s.Get(t.Context(), second.Key)
		want(t, err, ErrNotFound)
	},
	"records and marks expire": func(t *testing.T, s *Store) {
		record, mark := fresh(s), fresh(s)
		record.Lifetime, mark.Lifetime = 20*time.Millisecond, 20*time.Millisecond
		testenv.OK(t, s.Put(t.Context(), record, []byte("x"), &mark))
		testenv.Eventually(t, "the record is gone", func() bool { _, err := s.Get(t.Context(), record.Key); return errors.Is(err, ErrNotFound) })
		testenv.Eventually(t, "the mark is gone", func() bool { return s.Put(t.Context(), fresh(s), []byte("x"), &mark) == nil })
	},
	"a record is versioned, sealed and bound to its key": func(t *testing.T, s *Store) {
		first, second := Entry{s.Key("login", "a", "bc"), time.Hour}, Entry{s.Key("login", "ab", "c"), time.Hour}
		testenv.OK(t, s.Put(t.Context(), first, []byte("personal"), nil))
		sealed := testenv.Must(s.Backend.Get(t.Context(), first.Key))
		if sealed[0] != 1 || bytes.Contains(sealed, []byte("personal")) {
			t.Errorf("stored as %q", sealed)
		}
		testenv.OK(t, s.Backend.Put(t.Context(), second, sealed, nil))
		_, err := s.Get(t.Context(), second.Key)
		testenv.Refused(t, err, "damaged, or sealed with an unknown key")
		later := fresh(s)
		testenv.OK(t, s.Backend.Put(t.Context(), later, append([]byte{2}, sealed[1:]...), nil))
		_, err = s.Get(t.Context(), later.Key)
		testenv.Refused(t, err, "unknown format")
	},
	"the first secret seals, and any opens": func(t *testing.T, s *Store) {
		rotated, old, recent := over(s.Backend, secret("n"), secret("s")), fresh(s), fresh(s)
		testenv.OK(t, s.Put(t.Context(), old, []byte("x"), nil))
		testenv.OK(t, rotated.Put(t.Context(), recent, []byte("x"), nil))
		testenv.Must(rotated.Get(t.Context(), old.Key))
		testenv.Must(over(s.Backend, secret("n")).Get(t.Context(), recent.Key))
		_, err := s.Get(t.Context(), recent.Key)
		testenv.Refused(t, err, "unknown key")
	},
}

func TestEveryBackendKeepsTheContract(t *testing.T) {
	for _, mode := range append([]string{"memory"}, testenv.RedisModes...) {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			var backend Backend = local(t)
			if mode != "memory" {
				backend = Redis{Client: testenv.StartRedis(t, mode).Client(t), Prefix: "connector:"}
			}
			for name, check := range contract {
				t.Run(name, func(t *testing.T) { check(t, over(backend)) })
			}
		})
	}
}

func TestAPutThatArrivesLateDoesNotBringARecordBack(t *testing.T) {
	s := over(Redis{Client: testenv.StartRedis(t, "single").Client(t), Prefix: "connector:"})
	record := fresh(s)
	testenv.OK(t, s.Put(t.Context(), record, []byte("x"), nil))
	testenv.Must(s.Take(t.Context(), record.Key))
	testenv.OK(t, s.Put(t.Context(), record, []byte("x"), nil))
	_, err := s.Take(t.Context(), record.Key)
	want(t, err, ErrNotFound)
}

func TestAFullRedisRefusesNewLoginsAndServesThoseUnderWay(t *testing.T) {
	redis := testenv.StartRedis(t, "single")
	s := over(Redis{Client: redis.Client(t), Prefix: "connector:"})
	record := fresh(s)
	testenv.OK(t, s.Put(t.Context(), record, []byte("x"), nil))
	redis.Fill(t)
	testenv.Refused(t, s.Put(t.Context(), fresh(s), []byte("x"), new(fresh(s))), "OOM")
	testenv.OK(t, s.Backend.Ping(t.Context()))
	testenv.Must(s.Take(t.Context(), record.Key))
}

// The name and the value were computed with pyca/cryptography.
func TestAValueDoesNotOpenUnderAnotherKey(t *testing.T) {
	s := over(local(t))
	own, other := fresh(s), fresh(s)
	testenv.OK(t, s.Put(t.Context(), own, []byte("record"), nil))
	testenv.OK(t, s.Backend.Put(t.Context(), other, testenv.Must(s.Backend.Get(t.Context(), own.Key)), nil))
	testenv.Must(s.Get(t.Context(), own.Key))
	if value, err := s.Get(t.Context(), other.Key); err == nil {
		t.Errorf("the copy opens as %q", value)
	}
}

func TestFormat1OfAKeyAndASealedValue(t *testing.T) {
	s := over(local(t))
	key := s.Key("login", "id", "secret")
	if name := (Redis{Prefix: "connector:"}).name(key); name != "connector:state:v1:5e0ad98090dd3a79e640d121729efd7b" {
		t.Errorf("the name is %s", name)
	}
	if got := testenv.Must(s.sealer.Open(testenv.Must(hex.DecodeString("01000102030405060708090a0bb2929f7dc15471645696621f1b03385c29badf85588f")), key[:])); string(got) != "record" {
		t.Errorf("got %q", got)
	}
}

func TestATakeThatIsSentAgainGetsItsRecord(t *testing.T) {
	server := testenv.StartRedis(t, "single")
	client := server.Client(t)
	s := over(Redis{Client: client, Prefix: "connector:"})
	record := fresh(s)
	testenv.OK(t, s.Put(t.Context(), record, []byte("login"), nil))
	client.AddHook(sendTwice{})
	if got, err := s.Take(t.Context(), record.Key); string(got) != "login" {
		t.Errorf("got %q, %v", got, err)
	}
	_, err := s.Take(t.Context(), record.Key)
	want(t, err, ErrNotFound)
}

// sendTwice does what the client does when the first answer comes too late.
type sendTwice struct{}

func (sendTwice) DialHook(next redis.DialHook) redis.DialHook { return next }

func (sendTwice) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

func (sendTwice) ProcessHook(next redis.ProcessHook) redis.ProcessHook {
	return func(ctx context.Context, command redis.Cmder) error {
		_ = next(ctx, command)
		return next(ctx, command)
	}
}
