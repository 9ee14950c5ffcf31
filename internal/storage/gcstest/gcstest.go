// Package gcstest runs fake-gcs-server on loopback for tests, and can make it misbehave.
package gcstest

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/fsouza/fake-gcs-server/fakestorage"
)

// Server is a stand-in for Cloud Storage.
type Server struct {
	fake *fakestorage.Server
	url  string
	// trust is the file of the certificate that a client must trust, if the server has one.
	trust string

	mutex     sync.Mutex
	intercept Interceptor
}

// An Interceptor answers a request itself, or passes it to the real handler.
type Interceptor func(w http.ResponseWriter, r *http.Request, next http.Handler)

// Start starts a server with empty buckets, and stops it when the test ends.
func Start(t testing.TB, buckets ...string) *Server {
	t.Helper()
	s, front := newServer(t, "http", buckets)
	front.Start()
	return s
}

func newServer(t testing.TB, scheme string, buckets []string) (*Server, *httptest.Server) {
	t.Helper()
	s := &Server{}
	front := httptest.NewUnstartedServer(http.HandlerFunc(s.serve))
	s.url = scheme + "://" + front.Listener.Addr().String()
	options := fakestorage.Options{NoListener: true, ExternalURL: s.url, PublicHost: front.Listener.Addr().String()}
	var err error
	if s.fake, err = fakestorage.NewServerWithOptions(options); err != nil {
		t.Fatal(err)
	}
	for _, name := range buckets {
		s.fake.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: name})
	}
	front.Config.ConnContext = withConnection
	t.Cleanup(front.Close)
	return s, front
}

const hostVariable = "STORAGE_EMULATOR_HOST"

// Use sends this process's requests to the server until the test ends.
func (s *Server) Use(t testing.TB) {
	t.Setenv(hostVariable, s.url)
	if s.trust != "" {
		t.Setenv("SSL_CERT_FILE", s.trust)
	}
}

// Env is the environment variable that sends another process's requests to the server.
func (s *Server) Env() string { return hostVariable + "=" + s.url }

// Fake gives direct access to the objects.
func (s *Server) Fake() *fakestorage.Server { return s.fake }

// Put stores an object.
func (s *Server) Put(bucket, name string, content []byte) {
	attrs := fakestorage.ObjectAttrs{BucketName: bucket, Name: name}
	s.fake.CreateObject(fakestorage.Object{ObjectAttrs: attrs, Content: content})
}

// Intercept puts an interceptor before the server, in place of any other. Nil removes it.
func (s *Server) Intercept(intercept Interceptor) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.intercept = intercept
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	s.mutex.Lock()
	intercept := s.intercept
	s.mutex.Unlock()
	if intercept == nil {
		s.fake.HTTPHandler().ServeHTTP(w, r)
		return
	}
	intercept(w, r, s.fake.HTTPHandler())
}

// IsDownload reports whether a request asks for an object's content.
func IsDownload(r *http.Request) bool {
	return r.Method == http.MethodGet && !strings.HasPrefix(r.URL.Path, "/storage/")
}

// IsUpload reports whether a request carries an object's content.
func IsUpload(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/upload/") }

// Refuse answers with an error in the form of Google's APIs.
func Refuse(w http.ResponseWriter, status int, message string) {
	type problem struct {
		Code    int    `json:"code"`
		Message string `json:"message"`
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]problem{"error": {status, message}})
}

// Alter answers with what change makes of the real body. If that is shorter,
// the connection is cut after it.
func Alter(w http.ResponseWriter, r *http.Request, next http.Handler, change func(body []byte) []byte) {
	answer := httptest.NewRecorder()
	next.ServeHTTP(answer, r)
	for name, values := range answer.Header() {
		w.Header()[name] = values
	}
	w.WriteHeader(answer.Code)
	body := change(answer.Body.Bytes())
	_, _ = w.Write(body)
	if len(body) < answer.Body.Len() {
		_ = http.NewResponseController(w).Flush()
		panic(http.ErrAbortHandler)
	}
}

// Half is a change for [Alter] that cuts a body in the middle.
func Half(body []byte) []byte { return body[:len(body)/2] }
