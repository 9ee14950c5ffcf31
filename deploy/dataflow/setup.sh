#!/usr/bin/env bash
# Prepares a project for launch.sh. An administrator runs it; the two buckets must exist.
#
#   PROJECT=... REGION=... DATA_BUCKET=... RESULTS_BUCKET=... setup.sh user:ADDRESS
#
# The argument is the member who will submit jobs. No key is made. It can be run again, after a failure or
# for another member, and keeps what exists. BILLING_PROJECT names the project that submit's
# --billing-project will charge, if that is not PROJECT.
set -euo pipefail
# shellcheck source=deploy/dataflow/settings.sh
source "$(dirname "${BASH_SOURCE[0]}")/settings.sh"
submitter=${1:?name the member who will submit jobs, as user:ADDRESS or group:ADDRESS}
export CLOUDSDK_CORE_PROJECT=$PROJECT

exists() { gcloud "$@" >/dev/null 2>&1; }

# patiently COMMAND...: a new account or role can take some minutes to become known throughout Google Cloud.
patiently() {
  local pause
  for pause in 10 20 30 60 120; do
    "$@" && return
    echo "Trying again in $pause seconds." >&2
    sleep "$pause"
  done
  "$@"
}
grant_bucket() { patiently gcloud storage buckets add-iam-policy-binding "gs://$1" --member "$2" --role "$3"; }
grant_project() { patiently gcloud projects add-iam-policy-binding "$1" --member "$2" --role "$3" --condition None; }

gcloud services enable dataflow.googleapis.com compute.googleapis.com storage.googleapis.com iam.googleapis.com

# A network with no way in. Workers reach Google's services by private access, and each other for the shuffle.
exists compute networks describe "$network" ||
  gcloud compute networks create "$network" --subnet-mode custom
exists compute networks subnets describe "$subnet" --region "$REGION" ||
  gcloud compute networks subnets create "$subnet" --network "$network" --region "$REGION" \
    --range 10.128.0.0/20 --enable-private-ip-google-access
exists compute firewall-rules describe actibeam-workers ||
  gcloud compute firewall-rules create actibeam-workers --network "$network" --direction ingress \
    --source-tags dataflow --target-tags dataflow --allow tcp:12345-12346

exists storage buckets describe "gs://$staging_bucket" ||
  gcloud storage buckets create "gs://$staging_bucket" --location "$REGION" \
    --uniform-bucket-level-access --public-access-prevention --soft-delete-duration 0
# Buckets' names are shared by the whole world, and the worker program must not be staged in a stranger's.
if ! gcloud storage buckets list --format 'value(name)' | grep -Fx "$staging_bucket" >/dev/null; then
  echo "gs://$staging_bucket does not belong to the project $PROJECT." >&2
  exit 1
fi

if ! exists iam service-accounts describe "$worker"; then
  gcloud iam service-accounts create "${worker%%@*}" --display-name "actibeam's Dataflow workers"
  echo "Waiting a minute, as Google advises before a new account is given roles." >&2
  sleep 60
fi

# Workers, and the submitter who lists the inputs and writes the plan, are given only the reading of recordings.
for member in "serviceAccount:$worker" "$submitter"; do
  grant_bucket "$DATA_BUCKET" "$member" roles/storage.objectViewer
  grant_bucket "$RESULTS_BUCKET" "$member" roles/storage.objectUser
  grant_bucket "$staging_bucket" "$member" roles/storage.objectUser
  grant_bucket "$staging_bucket" "$member" roles/storage.legacyBucketReader # Beam asks whether the bucket exists
  # This role has serviceusage.services.use, without which --billing-project is refused.
  grant_project "${BILLING_PROJECT:-$PROJECT}" "$member" roles/serviceusage.serviceUsageConsumer
done

# Google's roles for Dataflow reach the objects of every bucket in the project; this one does not.
permissions=dataflow.jobs.create,dataflow.jobs.get,dataflow.jobs.list,dataflow.jobs.cancel,dataflow.jobs.updateContents
permissions+=,dataflow.messages.list,dataflow.metrics.get,compute.machineTypes.get,resourcemanager.projects.get
if exists iam roles describe actibeamSubmitter --project "$PROJECT"; then
  gcloud iam roles update actibeamSubmitter --project "$PROJECT" --add-permissions "$permissions"
else
  gcloud iam roles create actibeamSubmitter --project "$PROJECT" --title "actibeam submitter" \
    --permissions "$permissions"
fi
grant_project "$PROJECT" "$submitter" "projects/$PROJECT/roles/actibeamSubmitter"
patiently gcloud iam service-accounts add-iam-policy-binding "$worker" --member "$submitter" \
  --role roles/iam.serviceAccountUser
# The service requires this role of its workers, so keep other studies' buckets in other projects.
grant_project "$PROJECT" "serviceAccount:$worker" roles/dataflow.worker
