//go:build linux && amd64

package e2e

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"sync"
	"testing"

	df "google.golang.org/api/dataflow/v1b3"

	"github.com/actibeam/actibeam/internal/storage/gcstest"
	"github.com/actibeam/actibeam/internal/testkit"
)

const dataflowJobID, dataflowToken = "2024-05-06_10_00_00-1234", "stand-in-token"

// dataflowService stands in for Dataflow's API, in the types of Google's own client, and for the issuer of tokens.
type dataflowService struct {
	t        *testing.T
	url, key string
	bucket   cloud
	mutex    sync.Mutex
	job      *df.Job
	states   []string // given in turn; the last stays, and "" is an outage
}

func newDataflow(t *testing.T, c cohort, states ...string) *dataflowService {
	d := &dataflowService{t: t, bucket: newCloud(t, c, "study-actibeam-staging"), states: states}
	const jobs = "/v1b3/projects/study/locations/europe-west2/jobs"
	mux := http.NewServeMux()
	mux.HandleFunc("POST /token", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprintf(w, `{"access_token": %q, "token_type": "Bearer", "expires_in": 3600}`, dataflowToken)
	})
	mux.Handle("POST "+jobs, dataflowMethod(d, d.create))
	mux.Handle("GET "+jobs, dataflowMethod(d, d.list))
	mux.Handle("GET "+jobs+"/"+dataflowJobID, dataflowMethod(d, d.get))
	mux.Handle("PUT "+jobs+"/"+dataflowJobID, dataflowMethod(d, d.update))
	mux.Handle("GET "+jobs+"/"+dataflowJobID+"/metrics", dataflowMethod(d, d.metrics))
	mux.Handle("GET "+jobs+"/"+dataflowJobID+"/messages", dataflowMethod(d, d.messages))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	d.url = server.URL
	d.key = writeFile(t, t.TempDir(), "key.json", dummyKey(t, d.url+"/token"))
	return d
}

// dummyKey is a service account's key file that is good only for the issuer at tokenURL.
func dummyKey(t *testing.T, tokenURL string) string {
	key, err := rsa.GenerateKey(rand.Reader, 1024)
	must(t, err)
	content, err := json.Marshal(map[string]string{
		"type": "service_account", "client_email": "submitter@example.invalid", "token_uri": tokenURL,
		"private_key": string(pem.EncodeToMemory(
			&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})),
	})
	must(t, err)
	return string(content)
}

func dataflowMethod[Answer any](d *dataflowService, answer func(*http.Request) *Answer) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		if r.Header.Get("Authorization") == "" {
			gcstest.Refuse(w, http.StatusUnauthorized, "no credentials")
		} else if made := answer(r); made == nil {
			gcstest.Refuse(w, http.StatusServiceUnavailable, "try again")
		} else {
			_ = json.NewEncoder(w).Encode(made)
		}
	}
}

func (d *dataflowService) create(r *http.Request) *df.Job {
	d.job = &df.Job{}
	if err := json.NewDecoder(r.Body).Decode(d.job); err != nil {
		d.t.Error(err)
	}
	d.job.Id = dataflowJobID
	return d.job
}

func (d *dataflowService) list(*http.Request) *df.ListJobsResponse {
	if d.job == nil || d.states[0] != "RUNNING" {
		return &df.ListJobsResponse{}
	}
	return &df.ListJobsResponse{Jobs: []*df.Job{d.job}}
}

func (d *dataflowService) get(*http.Request) *df.Job {
	state := d.states[0]
	if len(d.states) > 1 {
		d.states = d.states[1:]
	}
	if state == "" {
		return nil
	}
	return &df.Job{Id: dataflowJobID, CurrentState: "JOB_STATE_" + state}
}

func (d *dataflowService) update(r *http.Request) *df.Job {
	if err := json.NewDecoder(r.Body).Decode(d.job); err != nil {
		d.t.Error(err)
	}
	return d.job
}

// metrics reports two files done, of which one is committed, among the service's own counters.
func (d *dataflowService) metrics(*http.Request) *df.JobMetrics {
	counter := func(name string, value int, context map[string]string) *df.MetricUpdate {
		return &df.MetricUpdate{
			Name:   &df.MetricStructuredName{Name: name, Origin: "user", Context: context},
			Scalar: value,
		}
	}
	return &df.JobMetrics{Metrics: []*df.MetricUpdate{
		counter("done", 2, map[string]string{"namespace": "actibeam", "step": "e5", "tentative": "true"}),
		counter("done", 1, map[string]string{"namespace": "actibeam", "step": "e5"}),
		counter("failed", 9, map[string]string{"namespace": "other", "tentative": "true"}),
		counter("ElementCount", 7, nil),
	}}
}

func (d *dataflowService) messages(*http.Request) *df.ListJobMessagesResponse {
	return &df.ListJobMessagesResponse{JobMessages: []*df.JobMessage{
		{MessageText: "The quota of CPUs is exceeded"}, {MessageText: "Workflow failed."},
	}}
}

// submitted returns the job that the service was sent, or nil.
func (d *dataflowService) submitted() *df.Job {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.job
}

// launch returns deploy/dataflow/launch.sh, not yet started, for the cohort. The stand-in
// is also its proxy, so that a request for any other host gets no further than loopback.
func (d *dataflowService) launch(flags ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.t.Context(), testkit.Root("deploy", "dataflow", "launch.sh"),
		append([]string{cloudInputs, "--dataflow_endpoint", d.url}, flags...)...)
	cmd.Dir = d.t.TempDir()
	cmd.Env = environment(d.bucket.Env(), "GOOGLE_APPLICATION_CREDENTIALS="+d.key,
		"HTTPS_PROXY="+d.url, "HTTP_PROXY="+d.url, "NO_PROXY=localhost", "SUBMIT="+submitProgram(d.t),
		"PROJECT=study", "REGION=europe-west2", "DATA_BUCKET=data", "RESULTS_BUCKET=results")
	return cmd
}
