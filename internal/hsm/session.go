//go:build pkcs11

package hsm

import (
	"errors"
	"fmt"
	"sync"

	"github.com/miekg/pkcs11"
)

// maxSessions bounds the operations that one key has under way.
const maxSessions = 16

// module is a loaded library. PKCS#11 lets a process initialise it only once, so all keys share it.
type module struct {
	*pkcs11.Ctx
	// Operations hold lock for reading. A restart ends every session, and starts a new generation.
	lock       sync.RWMutex
	generation int
}

// object is a private key with its idle sessions.
type object struct {
	Reference
	module *module
	slots  chan struct{}

	lock sync.Mutex
	idle []session
	// refusedPIN is final, since a token locks after a few more tries.
	refusedPIN error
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
		modules[reference.Module] = &module{Ctx: library}
	}
	if objects[reference] == nil {
		objects[reference] = &object{Reference: reference, module: modules[reference.Module], slots: make(chan struct{}, maxSessions)}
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
func (o *object) use(operation func(session) error) error {
	o.slots <- struct{}{}
	defer func() { <-o.slots }()
	generation, lost, err := o.try(operation)
	if lost {
		o.module.restart(generation)
		_, _, err = o.try(operation)
	}
	return err
}

func (o *object) try(operation func(session) error) (generation int, lost bool, err error) {
	o.module.lock.RLock()
	defer o.module.lock.RUnlock()
	s, err := o.session()
	if err != nil {
		return o.module.generation, !errors.Is(err, errPIN), err
	}
	// Modules differ in the codes that they give for a lost token. If the key is
	// still there, the fault was in the input.
	if err = operation(s); err != nil && o.probe(s) != nil {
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
		if s, o.idle = o.idle[len(o.idle)-1], o.idle[:len(o.idle)-1]; s.generation == o.module.generation {
			return s, nil
		}
	}
	if o.refusedPIN != nil {
		return s, o.refusedPIN
	}
	slot, err := o.findSlot()
	if err != nil {
		return s, err
	}
	s.generation = o.module.generation
	if s.handle, err = o.module.OpenSession(slot, pkcs11.CKF_SERIAL_SESSION); err != nil {
		return s, err
	}
	switch err = o.module.Login(s.handle, pkcs11.CKU_USER, o.PIN); {
	case err == nil, is(err, pkcs11.CKR_USER_ALREADY_LOGGED_IN):
		s.key, err = o.find(s, "private key", pkcs11.CKO_PRIVATE_KEY)
	case is(err, pkcs11.CKR_PIN_INCORRECT), is(err, pkcs11.CKR_PIN_LEN_RANGE), is(err, pkcs11.CKR_PIN_LOCKED):
		o.refusedPIN = fmt.Errorf("%w: %w", errPIN, err)
		err = o.refusedPIN
	}
	if err != nil {
		_ = o.module.CloseSession(s.handle)
	}
	return s, err
}

func is(err error, code pkcs11.Error) bool { return errors.Is(err, code) }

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
	template := []*pkcs11.Attribute{pkcs11.NewAttribute(pkcs11.CKA_CLASS, class), pkcs11.NewAttribute(pkcs11.CKA_LABEL, o.Label)}
	if err := o.module.FindObjectsInit(s.handle, template); err != nil {
		return 0, err
	}
	found, _, err := o.module.FindObjects(s.handle, 2)
	if err = errors.Join(err, o.module.FindObjectsFinal(s.handle)); err != nil {
		return 0, err
	}
	if len(found) != 1 {
		return 0, fmt.Errorf("the token %q must have exactly one %s with the label %q", o.Token, what, o.Label)
	}
	return found[0], nil
}
