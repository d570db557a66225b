package numbers

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/pnrbinding"
)

// redisStore keeps format 1 in two hashes, which share a Cluster slot.
//
// In "records", the field is a keyed hash of the prid, and the value is the ID of
// an import followed by the sealed binding. In "imports", a field for each
// finished import makes its records count, "current" names the one under way
// and "batches" counts its writes, and
// "secret" tells whether our secret is the one that the records were made with.
//
// An import thus commits by setting one field, however many rows it has. A new
// import takes over from the one under way, which then can't write, so a killed
// one leaves no lock behind.
type redisStore struct {
	client redis.UniversalClient
	keys   []string // records, imports
	naming keys.Derived
	sealer *store.Sealer
}

const importIDLength = 26 // of rand.Text

// NewRedis returns the store under a key prefix. Closing it leaves the client open.
func NewRedis(client redis.UniversalClient, prefix string, secret keys.Secret) Store {
	base := prefix + "{bindings}:v1:"
	return &redisStore{
		client,
		[]string{base + "records", base + "imports"},
		secret.Derive("binding keys"),
		store.NewSealer("binding sealing", secret),
	}
}

func (s *redisStore) field(prid string) string { return string(s.naming.Sum("prid", prid)[:16]) }
func (s *redisStore) proof() string            { return hex.EncodeToString(s.naming.Sum("proof")[:8]) }

// Each script gets the proof first. With another secret, every look-up would silently miss.
const luaPrelude = `
local proof = redis.call('HGET', KEYS[2], 'secret')
if proof and proof ~= ARGV[1] then return redis.error_reply('ERR the bindings in Redis were stored with another secret') end
local function counts(value) return value and redis.call('HEXISTS', KEYS[2], string.sub(value, 1, 26)) == 1 end
local function overtaken() return redis.call('HGET', KEYS[2], 'current') ~= ARGV[2] end
local function behind(batches) return tonumber(redis.call('HGET', KEYS[2], 'batches')) < batches end
local lost = 'ERR Redis has lost a part of this import, as in a failover, so it is abandoned'
local takeover = 'ERR another import has started, so this one is abandoned'
`

var (
	findScript = redis.NewScript(luaPrelude + `
local found = {}
for i = 2, #ARGV do
  local value = redis.call('HGET', KEYS[1], ARGV[i])
  found[i - 1] = counts(value) and value or ''
end
return found`)

	removeScript = redis.NewScript(luaPrelude + `
return counts(redis.call('HGET', KEYS[1], ARGV[2])) and redis.call('HDEL', KEYS[1], ARGV[2]) or 0`)

	// It returns 1 if an earlier import has left records behind.
	beginScript = redis.NewScript(luaPrelude + `
redis.call('HSET', KEYS[2], 'secret', ARGV[1], 'current', ARGV[2], 'batches', 0)
return redis.call('HEXISTS', KEYS[2], 'unfinished')`)

	sweepScript = redis.NewScript(luaPrelude + `
if overtaken() then return redis.error_reply(takeover) end
local page = redis.call('HSCAN', KEYS[1], ARGV[3], 'COUNT', 2000)
for i = 1, #page[2], 2 do
  if not counts(page[2][i + 1]) then redis.call('HDEL', KEYS[1], page[2][i]) end
end
return page[1]`)

	putScript = redis.NewScript(luaPrelude + `
if overtaken() then return redis.error_reply(takeover) end
if behind(ARGV[3] - 1) then return redis.error_reply(lost) end
redis.call('HSET', KEYS[2], 'unfinished', 1)
redis.call('HSET', KEYS[1], unpack(ARGV, 4))
redis.call('HSET', KEYS[2], 'batches', ARGV[3])
return 1`)

	commitScript = redis.NewScript(luaPrelude + `
if redis.call('HEXISTS', KEYS[2], ARGV[2]) == 1 then return 1 end
if overtaken() then return redis.error_reply(takeover) end
if behind(ARGV[3] + 0) then return redis.error_reply(lost) end
redis.call('HDEL', KEYS[2], 'current', 'unfinished', 'batches')
return redis.call('HSET', KEYS[2], ARGV[2], 1)`)
)

func (s *redisStore) run(ctx context.Context, script *redis.Script, args ...string) *redis.Cmd {
	all := []any{s.proof()}
	for _, arg := range args {
		all = append(all, arg)
	}
	return script.Run(ctx, s.client, s.keys, all...)
}

func (s *redisStore) seal(importID string, binding pnrbinding.Binding) (field, value string) {
	field = s.field(binding.Prid)
	// None of the parts can hold a line break.
	plain := strings.Join(
		[]string{binding.Prid, string(binding.Number), binding.ProcessList(), string(binding.Identifier)}, "\n",
	)
	return field, importID + string(s.sealer.Seal([]byte(plain), []byte(field)))
}

func (s *redisStore) unseal(field, value string) (pnrbinding.Binding, error) {
	plain, err := s.sealer.Open([]byte(value[min(len(value), importIDLength):]), []byte(field))
	parts := strings.Split(string(plain), "\n")
	if err != nil || len(parts) != 4 {
		return pnrbinding.Binding{}, errors.New("a binding in Redis is damaged")
	}
	return pnrbinding.Binding{
		Prid:       parts[0],
		Number:     pnrbinding.Number(parts[1]),
		Processes:  strings.Split(parts[2], ";"),
		Identifier: eidas.Identifier(parts[3]),
	}, nil
}

func (s *redisStore) findAll(ctx context.Context, rows []pnrbinding.Row) (pnrbinding.Table, error) {
	fields := make([]string, len(rows))
	for i, row := range rows {
		fields[i] = s.field(row.Prid)
	}
	values, err := s.run(ctx, findScript, fields...).StringSlice()
	found := pnrbinding.Table{}
	for i := 0; i < len(values) && err == nil; i++ {
		if values[i] != "" {
			found[rows[i].Prid], err = s.unseal(fields[i], values[i])
		}
	}
	return found, err
}

func (s *redisStore) Find(ctx context.Context, prid string) (pnrbinding.Binding, error) {
	found, err := s.findAll(ctx, []pnrbinding.Row{{Binding: pnrbinding.Binding{Prid: prid}}})
	if err != nil {
		return pnrbinding.Binding{}, err
	}
	return found.Find(ctx, prid)
}

func (s *redisStore) Ping(ctx context.Context) error { return s.run(ctx, findScript).Err() }

func (s *redisStore) Exists(ctx context.Context) (bool, error) {
	return s.client.HExists(ctx, s.keys[1], "secret").Result()
}

func (s *redisStore) Remove(ctx context.Context, prid string) error {
	removed, err := s.run(ctx, removeScript, s.field(prid)).Int()
	if err == nil && removed == 0 {
		return pnrbinding.ErrNone
	}
	return err
}

// All has the imports that had finished when it began, in no order.
func (s *redisStore) All(ctx context.Context) iter.Seq2[pnrbinding.Binding, error] {
	return func(yield func(pnrbinding.Binding, error) bool) {
		finished, err := s.client.HGetAll(ctx, s.keys[1]).Result()
		err = cmp.Or(err, s.Ping(ctx))
		if err != nil {
			yield(pnrbinding.Binding{}, err)
			return
		}
		seen := map[string]bool{} // a scan may repeat a field
		for cursor, more := uint64(0), true; more; more = cursor != 0 {
			var page []string
			page, cursor, err = s.client.HScan(ctx, s.keys[0], cursor, "", batchSize).Result()
			if err != nil {
				yield(pnrbinding.Binding{}, err)
				return
			}
			for pair := range slices.Chunk(page, 2) {
				field, value := pair[0], pair[1]
				if seen[field] || finished[value[:min(len(value), importIDLength)]] == "" {
					continue
				}
				seen[field] = true
				if !yield(s.unseal(field, value)) {
					return
				}
			}
		}
	}
}

func (s *redisStore) add(ctx context.Context, work func(put func([]pnrbinding.Row) error) error) error {
	id := rand.Text()[:importIDLength]
	leftovers, err := s.run(ctx, beginScript, id).Bool()
	for cursor := "0"; leftovers && err == nil; leftovers = cursor != "0" {
		cursor, err = s.run(ctx, sweepScript, id, cursor).Text()
	}
	if err != nil {
		return err
	}
	batches := 0
	err = work(func(rows []pnrbinding.Row) error {
		batches++
		args := []string{id, strconv.Itoa(batches)}
		for _, row := range rows {
			field, value := s.seal(id, row.Binding)
			args = append(args, field, value)
		}
		return s.run(ctx, putScript, args...).Err()
	})
	if err != nil {
		return err
	}
	if err := s.run(ctx, commitScript, id, strconv.Itoa(batches)).Err(); err != nil {
		return fmt.Errorf("committing the import: %w", err)
	}
	return nil
}

func (s *redisStore) String() string { return "Redis, at " + s.keys[0] }

func (s *redisStore) Close() error { return nil }
