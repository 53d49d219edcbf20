#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. It runs the tests, and sends /export out through the second serial port.
/bin/busybox --install -s /bin
export PATH=/bin:/usr/bin:/usr/sbin CONTEND_BUILD=/bin OMP_WAIT_POLICY=passive OMP_NUM_THREADS=2
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mount -t cgroup2 cgroup2 /sys/fs/cgroup
insmod /msr.ko

echo +cpuset +memory >/sys/fs/cgroup/cgroup.subtree_control
mkdir /sys/fs/cgroup/job
echo 3-5 >/sys/fs/cgroup/job/cpuset.cpus
echo 1-2 >/sys/fs/cgroup/job/cpuset.mems

mkdir -p /sys/fs/cgroup/small/step
echo 60M >/sys/fs/cgroup/small/memory.max

test_guest >/export/log 2>&1
echo $? >/export/status
stty -F /dev/ttyS1 raw
tar -czf /dev/ttyS1 -C /export .
poweroff -f
