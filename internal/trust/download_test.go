package trust

import (
	"errors"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// The guard is called with text; nothing is dialled.
func TestLinkLocalAddressesAreRefused(t *testing.T) {
	for _, address := range []string{"169.254.0.1:80", "[fe80::1]:80", "[::ffff:169.254.0.1]:80"} {
		testenv.Refused(t, refuseLinkLocal("tcp", address, nil), "link-local")
	}
	testenv.OK(t, errors.Join(refuseLinkLocal("tcp", "127.0.0.1:80", nil), refuseLinkLocal("tcp", "192.0.2.1:443", nil)))
}
