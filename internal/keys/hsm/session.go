//go:build pkcs11

package hsm

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/miekg/pkcs11"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/timelimit"
)

// maxSessions bounds the operations that one key has under way.
const maxSessions = 16

// patience is how long an operation may take. A call into a module can't be interrupted.
const patience = 3 * time.Second

// module is a loaded library. PKCS#11 lets a process initialise it only once, so all keys share it.
type module struct {
	*pkcs11.Ctx
	// Operations hold lock for reading. A restart ends every session, and starts a new generation.
	lock       sync.RWMutex
	generation int

	// A refused PIN is final for every key, since a token locks after a few more tries.
	loginLock sync.Mutex
	refused   map[credentials]error
}

type credentials struct{ token, pin string }

// object is a private key with its idle sessions.
type object struct {
	Reference
	module  *module
	limiter *timelimit.Limiter

	lock sync.Mutex
	idle []session
}

type session struct {
	handle     pkcs11.SessionHandle
	key        pkcs11.ObjectHandle
	generation int
}

var (
	loadedLock sync.Mutex
	modules    = map[string]*module{}
	objects    = map[Reference]*object{} // so that a reload of the keys opens no more sessions
)

func objectFor(reference Reference) (*object, error) {
	loadedLock.Lock()
	defer loadedLock.Unlock()
	if modules[reference.Module] == nil {
		library := pkcs11.New(reference.Module)
		if library == nil {
			return nil, fmt.Errorf("%s can't be loaded as a PKCS#11 module", reference.Module)
		}
		if err := library.Initialize(); err != nil {
			library.Destroy()
			return nil, fmt.Errorf("%s does not start: %w", reference.Module, err)
		}
		modules[reference.Module] = &module{Ctx: library, refused: map[credentials]error{}}
	}
	if objects[reference] == nil {
		objects[reference] = &object{
			Reference: reference,
			module:    modules[reference.Module],
			limiter:   timelimit.New(maxSessions, patience),
		}
	}
	return objects[reference], nil
}

// restart makes the library connect anew, unless another caller just has.
func (m *module) restart(failed int) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.generation == failed {
		m.generation++
		_ = m.Finalize()
		_ = m.Initialize() // the next call reports a failure
	}
}

// use runs an operation. If the token was lost, it connects again and tries once more.
func (o *object) use(operation func(session) ([]byte, error)) ([]byte, error) {
	var result []byte
	attempt := func(s session) (err error) { result, err = operation(s); return err }
	var inputErr error
	err := o.limiter.Do(func() error {
		generation, lost, err := o.try(attempt)
		if lost {
			o.module.restart(generation)
			_, _, err = o.try(attempt)
		}
		if err == nil {
			return nil
		}
		// Only a probe can tell. Some tokens report a bad ciphertext as a fault of their own.
		inputErr = err
		_, _, err = o.try(o.probe)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", keys.ErrOutOfOrder, err)
	}
	return result, inputErr
}

// Ping says why the key can't be reached, or returns nil.
func (o *object) Ping() error {
	_, err := o.use(func(s session) ([]byte, error) { return nil, o.probe(s) })
	return err
}

func (o *object) try(operation func(session) error) (generation int, lost bool, err error) {
	o.module.lock.RLock()
	defer o.module.lock.RUnlock()
	s, err := o.session()
	if err != nil {
		return o.module.generation, !errors.Is(err, errPIN), err
	}
	// Modules differ in the codes that they give for a lost token. With any other
	// code, the fault was in the input if the key is still there.
	err = operation(s)
	if is(err, pkcs11.CKR_DEVICE_ERROR, pkcs11.CKR_DEVICE_REMOVED, pkcs11.CKR_USER_NOT_LOGGED_IN) ||
		err != nil && o.probe(s) != nil {
		_ = o.module.CloseSession(s.handle)
		return s.generation, true, fmt.Errorf("the token %q is lost: %w", o.Token, err)
	}
	o.lock.Lock()
	defer o.lock.Unlock()
	o.idle = append(o.idle, s)
	return s.generation, false, err
}

func (o *object) probe(s session) error {
	_, err := o.attribute(s, s.key, pkcs11.CKA_KEY_TYPE)
	return err
}

func (o *object) attribute(s session, of pkcs11.ObjectHandle, kind uint) ([]byte, error) {
	values, err := o.module.GetAttributeValue(s.handle, of, []*pkcs11.Attribute{pkcs11.NewAttribute(kind, nil)})
	if err != nil {
		return nil, err
	}
	return values[0].Value, nil
}

var errPIN = errors.New("the token refuses the PIN")

func (o *object) session() (s session, err error) {
	o.lock.Lock()
	defer o.lock.Unlock()
	for len(o.idle) > 0 {
		s, o.idle = o.idle[len(o.idle)-1], o.idle[:len(o.idle)-1]
		if s.generation == o.module.generation {
			return s, nil
		}
	}
	slot, err := o.findSlot()
	if err != nil {
		return s, err
	}
	s.generation = o.module.generation
	s.handle, err = o.module.OpenSession(slot, pkcs11.CKF_SERIAL_SESSION)
	if err != nil {
		return s, err
	}
	err = o.module.logIn(s, credentials{o.Token, o.PIN})
	if err == nil {
		s.key, err = o.find(s, "private key", pkcs11.CKO_PRIVATE_KEY)
	}
	if err != nil {
		_ = o.module.CloseSession(s.handle)
	}
	return s, err
}

func (m *module) logIn(s session, with credentials) error {
	m.loginLock.Lock()
	defer m.loginLock.Unlock()
	if m.refused[with] == nil {
		err := m.Login(s.handle, pkcs11.CKU_USER, with.pin)
		switch {
		case is(err, pkcs11.CKR_PIN_INCORRECT, pkcs11.CKR_PIN_INVALID, pkcs11.CKR_PIN_LEN_RANGE,
			pkcs11.CKR_PIN_EXPIRED, pkcs11.CKR_PIN_LOCKED):
			m.refused[with] = fmt.Errorf("%w: %w", errPIN, err)
		case !is(err, pkcs11.CKR_USER_ALREADY_LOGGED_IN):
			return err
		}
	}
	return m.refused[with]
}

func is(err error, codes ...pkcs11.Error) bool {
	code, fromModule := errors.AsType[pkcs11.Error](err)
	return fromModule && slices.Contains(codes, code)
}

func (o *object) findSlot() (uint, error) {
	slots, err := o.module.GetSlotList(true)
	if err != nil {
		return 0, err
	}
	for _, slot := range slots {
		if info, err := o.module.GetTokenInfo(slot); err == nil && info.Label == o.Token {
			return slot, nil
		}
	}
	return 0, fmt.Errorf("no token has the label %q", o.Token)
}

func (o *object) find(s session, what string, class uint) (pkcs11.ObjectHandle, error) {
	template := []*pkcs11.Attribute{
		pkcs11.NewAttribute(pkcs11.CKA_CLASS, class),
		pkcs11.NewAttribute(pkcs11.CKA_LABEL, o.Label),
	}
	if err := o.module.FindObjectsInit(s.handle, template); err != nil {
		return 0, err
	}
	found, _, err := o.module.FindObjects(s.handle, 2)
	err = errors.Join(err, o.module.FindObjectsFinal(s.handle))
	if err != nil {
		return 0, err
	}
	if len(found) != 1 {
		return 0, fmt.Errorf("the token %q must have exactly one %s with the label %q", o.Token, what, o.Label)
	}
	return found[0], nil
}
