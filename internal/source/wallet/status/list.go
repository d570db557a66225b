package status

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/internal/keys/jws"
)

// maxInflated has room for 134 million entries of one bit.
const maxInflated = 16 << 20

// List is a verified list.
type List struct {
	Subject string
	jws.Times
	// TTL is how long its issuer lets it be cached, or zero if it does not say.
	TTL time.Duration

	// One of these is set.
	bits    *Bits
	revoked map[cbor.ByteString]cbor.RawMessage
}

// Check returns nil if the list calls the credential valid.
func (l List) Check(claim Claim) error {
	if claim.Indexed == nil {
		if l.revoked == nil {
			return errors.New("the list has no identifiers")
		} else if _, isListed := l.revoked[cbor.ByteString(claim.Identified.ID)]; isListed {
			return ErrRevoked
		}
		return nil
	}
	if l.bits == nil {
		return errors.New("the list has no statuses")
	}
	value, err := l.bits.At(*claim.Indexed.Index)
	if err == nil && value != 0 {
		return ErrRevoked
	}
	return err
}

// Bits are the statuses of a Token Status List. They stay compressed, so
// that the memory of cached lists is bounded by the size of their downloads.
type Bits struct {
	width, entries uint64
	compressed     []byte
}

// NewBits reads the whole list once, to check its size and its checksum.
func NewBits(width uint64, compressed []byte) (*Bits, error) {
	if !slices.Contains([]uint64{1, 2, 4, 8}, width) {
		return nil, errors.New("its entries are not of 1, 2, 4 or 8 bits")
	}
	var size int64
	inflated, err := zlib.NewReader(bytes.NewReader(compressed))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(inflated, maxInflated+1))
	}
	if err != nil {
		return nil, errors.New("its statuses are not in the zlib format")
	} else if size > maxInflated {
		return nil, fmt.Errorf("its statuses inflate to over the limit of %d bytes", maxInflated)
	}
	return &Bits{width, uint64(size) * 8 / width, compressed}, nil
}

// At returns a status. Entries fill each byte from its least significant bit.
func (b *Bits) At(index uint64) (byte, error) {
	if index >= b.entries {
		return 0, errors.New("the credential's index is past the end of the list")
	}
	inflated, err := zlib.NewReader(bytes.NewReader(b.compressed))
	if err != nil {
		return 0, err
	}
	offset := index * b.width
	if _, err := io.CopyN(io.Discard, inflated, int64(offset/8)); err != nil { //nolint:gosec // it is in the list
		return 0, err
	}
	var octet [1]byte
	_, err = io.ReadFull(inflated, octet[:])
	return octet[0] >> (offset % 8) & (0xff >> (8 - b.width)), err
}
